import type { ReactNode } from 'react';
import type { Role } from '../messages/messages.js';
import type { Format } from './formats.js';

/** Components by the names that an `.mdx` file uses. A value may be an object of them, for `<ui.Card>`. */
export type Components = Readonly<Record<string, unknown>>;

/** A test for one of your own types, and how to print a value that passes it. */
// biome-ignore lint/suspicious/noExplicitAny: each pair is about a type of its own, which a list cannot express.
export type Formatter = readonly [guard: (value: any) => boolean, format: (value: any) => ReactNode];

/** Counts the tokens in a text. Counts are remembered, so it must always give the same count for the same text. */
export type Tokenizer = (text: string) => number;

/** Holds the `Scaling` of a tokenizer whose counts change as it learns. */
export const SCALING: unique symbol = /* @__PURE__ */ Symbol.for('promptree.scaling');

/** How a learning tokenizer counts: by a `base` whose counts never change, times its present factor. */
export interface Scaling {
  base: Tokenizer;
  scale(tokens: number): number;
}

/** What `filter` is told about a section or a message. */
export interface SectionInfo {
  id: string | undefined;
  /** The role of the message, or of the message that encloses the section. */
  role: Role | undefined;
  /** Its own tags and those of the sections around it. */
  tags: readonly string[];
}

/** The tokens counted for what is not text. */
export interface TokenCosts {
  /** For each message. Default 4. */
  message?: number | undefined;
  /** For each image, whatever its size. By default an image counts by its pixels, or 1,600 if those are unknown. */
  image?: number | undefined;
  /** For each file that is not text. By default a PDF counts by its pages, and any other file 3,000. */
  file?: number | undefined;
  /** For each page of a PDF. Default 4,600. If it is given, `file` is only for files whose pages are unknown. */
  page?: number | undefined;
  /** Once for a request that has tools, for the instructions that the provider adds. Default 675. */
  tools?: number | undefined;
}

/** Options of every render function. */
export interface PromptOptions {
  /** How sections print. Default `'xml'`. */
  format?: 'xml' | 'markdown' | 'text' | 'banner' | Format | undefined;
  /** One level of indentation, as a number of spaces or as white space. Default 2. */
  indent?: number | string | undefined;
  /** What changes in a value. Default `'boundary'`: only a closing tag of an element around it. */
  escape?: 'boundary' | 'all' | 'none' | undefined;
  /** Whether a missing `{data.x}` in an `.mdx` file is an error. Default true. */
  strict?: boolean | undefined;
  /** Components for an `.mdx` file. They override the built-in ones. */
  components?: Components | undefined;
  /** How to print your own types. The first guard that holds wins. */
  formatters?: readonly Formatter[] | undefined;
  /** Ids of sections to leave out. */
  without?: readonly string[] | undefined;
  /** New content for sections, by id. */
  replace?: Readonly<Record<string, ReactNode>> | undefined;
  /** Content to put after the prompt, on a new line. */
  append?: ReactNode;
  /** Keeps only the sections and messages for which it holds. */
  filter?: ((section: SectionInfo) => boolean) | undefined;
  /** The budget. Content with a `priority` goes, lowest first, until the result fits. */
  maxTokens?: number | undefined;
  /** Counts tokens. Without one, counts are a cautious estimate. */
  tokenizer?: Tokenizer | undefined;
  /** The tokens counted for each message, image, file and page, and for having tools. */
  tokenCosts?: TokenCosts | undefined;
  /** Aborts a render that waits on async components. The render rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Makes `renderWithMeta` report where each range of the text came from. */
  trace?: boolean | undefined;
  /**
   * Called with each warning. By default, a function that cannot return its warnings writes each to the console
   * once, unless `NODE_ENV` is `production`.
   */
  onWarning?: ((warning: string) => void) | undefined;
}

/** What changes in a value: nothing; closing tags alone; XML's entities; or markdown's backslashes and closing tags. */
export type Guard = 'none' | 'boundary' | 'xml' | 'markdown';

/** The guard that `escape` means in the chosen format. */
export function guardOf({ escape: mode, format }: PromptOptions): Guard {
  if (mode !== 'all') return mode ?? 'boundary';
  return (format ?? 'xml') === 'xml' ? 'xml' : 'markdown';
}

/** Lays `next` over `base`. Variants, components and formatters add up; other options are replaced. */
export function mergeOptions(base: PromptOptions | undefined, next: PromptOptions | undefined): PromptOptions {
  if (!base || !next) return base ?? next ?? {};
  const merged: Record<string, unknown> = { ...base };
  for (const [name, value] of Object.entries(next)) if (value !== undefined) merged[name] = value;
  const { filter: first } = base;
  const { filter: second } = next;
  if (first && second) merged.filter = (section: SectionInfo) => first(section) && second(section);
  if (base.components && next.components) merged.components = { ...base.components, ...next.components };
  if (base.replace && next.replace) merged.replace = { ...base.replace, ...next.replace };
  if (base.without && next.without) merged.without = [...base.without, ...next.without];
  if (base.formatters && next.formatters) merged.formatters = [...next.formatters, ...base.formatters];
  if (base.append != null && next.append != null) merged.append = [base.append, next.append].flat();
  return merged;
}
