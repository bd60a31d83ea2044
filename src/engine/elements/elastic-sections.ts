// Sections that shrink to the room that a budget leaves them. Each brings its own way to shrink, so that a bundle which
// has none of them has none of that code.
import type { ReactElement } from 'react';
import type { SectionShape } from '../../model/tree/node.js';
import { elasticItems, type ItemLoss } from '../fit/elastic-items.js';
import { elasticText } from '../fit/elastic-text.js';
import type { Truncation } from '../fit/truncate.js';
import type { SectionControls } from '../react/primitive.js';
import { primitive } from './primitive-element.js';

/** Content with a budget of its own. Sections with a `priority` inside it go first, and then its text is cut. */
export function truncated(
  { maxTokens, ...truncation }: Omit<Truncation, 'maxTokens'> & { maxTokens: number | `${number}%` },
  content: unknown,
): ReactElement {
  return primitive({ kind: 'truncated', maxTokens, open: elasticText(truncation, true), content });
}

/** A section whose text, with a `priority`, is cut to the room that the budget leaves it. */
export function textSection(
  controls: SectionControls,
  truncation: Omit<Truncation, 'maxTokens'>,
  content: unknown,
): ReactElement {
  return primitive({
    kind: 'elastic',
    controls,
    shape: {},
    makeContent: () => content,
    prepare: () => elasticText(truncation),
  });
}

/** A section that, with a `priority`, keeps as many of the sections inside it as fit, from the first. */
export function itemSection(
  controls: SectionControls,
  shape: SectionShape,
  loss: ItemLoss,
  content: unknown,
): ReactElement {
  return primitive({ kind: 'elastic', controls, shape, makeContent: () => content, prepare: () => elasticItems(loss) });
}
