import { defineComponent, isOn, itemSection, joined, type SectionShape, section } from 'promptree/primitives';
import { isValidElement, type ReactElement } from 'react';
import { invalidProp, itemsOf } from '../items-of.js';
import type { Content, SectionProps } from '../props.js';
import { whole } from './datum.js';
import { type MetadataChoice, metadataReader } from './document-metadata.js';
import { type NoteProps, noteOf } from './loss-note.js';

const DOCUMENTS: SectionShape = { id: 'documents', name: 'documents', shrink: 'end' };

/** A retrieved document. Its text is `content`, `text` or LangChain's `pageContent`. Other fields print only if `metadata` names them. */
export interface DocumentEntry {
  content?: Content;
  text?: Content;
  pageContent?: Content;
  id?: string | number | null | undefined;
  /** By default its `url`, or the `source` in its `metadata`. */
  source?: string | null | undefined;
  url?: string | null | undefined;
  title?: string | null | undefined;
  metadata?: object | null | undefined;
}

/** The props of `Documents`. */
export interface DocumentsProps extends SectionProps, NoteProps {
  /** Under a budget, leaves out a document that is too large for what is left, and goes on with those after it. */
  skipLarge?: boolean | undefined;
  /**
   * Fields of each document's `metadata`, or of the document itself, to print as attributes: `['page']`. An object
   * gives each attribute a name of its own: `{ page: 'loc.pageNumber' }`.
   */
  metadata?: MetadataChoice | null | undefined;
  /** Each becomes a `Document`, before the children. Put the most relevant first. */
  documents?: Iterable<string | DocumentEntry | ReactElement> | null | undefined;
}

/** The props of `Document`. Its `id`, `source`, `title` and other `attributes` print, so that the model can cite it. */
export interface DocumentProps extends Omit<SectionProps, 'id'> {
  id?: string | number | null | undefined;
  source?: string | null | undefined;
  title?: string | null | undefined;
  attributes?: object | undefined;
}

/**
 * Documents for the model to draw on. With a `priority` or a `maxTokens`, they go one at a time, from the last.
 * With `share`, the longest are cut first.
 */
export const Documents = /* @__PURE__ */ defineComponent(
  {
    name: 'Documents',
    props: { documents: 'any', metadata: 'any', skipLarge: 'any', note: 'any' },
    sections: ['documents', 'document'],
  },
  (props: DocumentsProps): ReactElement => {
    if (!isOn(props)) return section(props, DOCUMENTS, props.children);
    const readMetadata = metadataReader(props.metadata);
    const documents = itemsOf(props.documents || undefined, 'documents').map((entry, index) =>
      toDocument(entry, index, readMetadata),
    );
    const content = props.documents ? joined('\n', [...documents, props.children]) : props.children;
    const { skipLarge, share } = props;
    const note = noteOf(props, 'document');
    return skipLarge || share || note
      ? itemSection(props, DOCUMENTS, { skipLarge, share, note }, content)
      : section(props, DOCUMENTS, content);
  },
);

/** One document. */
export const Document = /* @__PURE__ */ defineComponent(
  { name: 'Document', props: { source: 'text', title: 'text', attributes: 'any' }, sections: ['document'] },
  (props: DocumentProps): ReactElement => {
    const { id, source, title } = props;
    const attributes = { id, source, title, ...props.attributes };
    // The engine turns an id into text.
    return section(props as SectionProps, { id: 'document', name: 'document', attributes }, props.children);
  },
);

function toDocument(
  entry: string | DocumentEntry | ReactElement,
  index: number,
  readMetadata: (entry: DocumentEntry) => object | undefined,
): Content {
  if (typeof entry !== 'object') return Document({ children: entry });
  if (entry === null || isValidElement(entry)) return entry;
  if (!('content' in entry || 'text' in entry || 'pageContent' in entry)) {
    const fix = 'Put its text in `content`, or write a <Document> for each.';
    throw invalidProp(`documents[${index}]`, 'has no `content`, `text` or `pageContent`', fix);
  }
  const metadata: DocumentEntry = entry.metadata ?? {};
  return Document({
    // An id from data must not be a section's id, or a variant could take a document for the author's section.
    attributes: { id: entry.id, ...readMetadata(entry) },
    source: entry.source ?? entry.url ?? metadata.source,
    title: entry.title ?? metadata.title,
    children: whole(entry.content ?? entry.text ?? entry.pageContent),
  });
}
