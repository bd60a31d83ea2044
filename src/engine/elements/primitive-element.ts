import type { ReactElement, ReactNode } from 'react';
import type { Primitive } from '../react/primitive.js';
import { plainElement } from '../react/react-internals.js';
import { asHtml } from './as-html.js';

/** Only React's own renderers call this. `evaluate` knows it by the flag, in any copy of the package. */
const PromptNode = /* @__PURE__ */ Object.assign((props: Primitive): ReactNode => asHtml(props), { primitive: true });

/** Makes the element for a primitive. */
export function primitive(props: Primitive): ReactElement {
  return plainElement(PromptNode, props);
}
