import type { ReactElement, ReactNode } from 'react';
import { PRIMITIVE, type Primitive } from '../react/primitive.js';
import { plainElement } from '../react/react-internals.js';
import { asHtml } from './as-html.js';

/** Only React's own renderers call this. `evaluate` knows it by its symbol. */
const PromptNode = /* @__PURE__ */ Object.assign(({ node }: { node: Primitive }): ReactNode => asHtml(node), {
  [PRIMITIVE]: true,
});

/** A primitive holds its file's path and source, which must not reach a prompt when an element is printed as JSON. */
const toJSON = (): undefined => undefined;

/** Makes the element for a primitive. It has no `children`, for which React would ask for keys. */
export function primitive(node: Primitive): ReactElement {
  return plainElement(PromptNode, { node, toJSON });
}
