import { Documents, type SectionProps } from 'promptree/core';

/** A text that the model may cite. */
export interface Source {
  title: string;
  text: string;
}

export interface SourcesProps extends Omit<SectionProps, 'children'> {
  /** The most relevant source comes first, because a budget drops the last ones. */
  sources: readonly Source[];
}

/** Numbers the sources in the way that `Citations` tells the model to cite them. */
export function Sources({ sources, ...controls }: SourcesProps) {
  const documents = sources.map(({ title, text }, index) => ({ source: `[${index + 1}] ${title}`, content: text }));
  return <Documents documents={documents} {...controls} />;
}

/** The sources that a reply cites, in the order of their first citation. A number that names no source is left out. */
export function citedSources(reply: string, sources: readonly Source[]): Source[] {
  const numbers = new Set(Array.from(reply.matchAll(/\[(\d+)\]/g), (match) => Number(match[1])));
  return [...numbers].flatMap((number) => sources[number - 1] ?? []);
}
