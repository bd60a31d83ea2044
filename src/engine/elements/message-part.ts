import type { ReactElement } from 'react';
import type { PartNode } from '../../model/tree/node.js';
import { readMedia } from '../fit/read-media.js';
import { primitive } from './primitive-element.js';

/** A part of a message that is not text. In string output, `content` stands for it. */
export function messagePart(part: PartNode['part'], content: unknown): ReactElement {
  return primitive({ kind: 'part', part, readMedia, content });
}
