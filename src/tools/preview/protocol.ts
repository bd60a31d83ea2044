import type { TraceRange } from '../../engine/print/trace.js';
import type { REQUESTS } from '../../providers/by-name.js';
import type { TokenRow } from '../breakdown/token-rows.js';
import type { Comparison } from './compare.js';

/** The formats that the page can ask for. */
export type FormatName = 'xml' | 'markdown' | 'text' | 'banner';

/** The providers whose requests the page can show. */
export type ProviderName = keyof typeof REQUESTS;

/** An error as the page shows it. */
export interface Fault {
  /** With its place, code frame and fix. */
  message: string;
  /** What must change: the data, the budget, or the prompt and its files. */
  about: 'data' | 'budget' | 'prompt';
}

/** A prompt in the list. Every path that the page sees is relative to the working folder. */
export interface Listed {
  file: string;
  name: string;
  description: string;
  /** The names of its sets of data. There is always one. */
  cases: string[];
  /** Changes when the prompt, an import, its cases or the settings do. */
  version: string;
  /** Why it did not load. */
  fault?: Fault | undefined;
}

/** What the server sends when a page connects, and after each change. */
export interface Listing {
  prompts: Listed[];
  format: FormatName;
  /** The config file's budget. */
  maxTokens: number | undefined;
  /** What went wrong outside any one prompt, such as in the config file or a `.ptest` file. */
  problems: string[];
}

/** What decides a render. */
export interface Subject {
  file: string;
  case: string;
  /** YAML or JSON that stands in for the case's own data. */
  data?: string | undefined;
  format: FormatName;
  maxTokens?: number | undefined;
}

/** A render, with what the page needs to draw it. */
export interface Rendered {
  /** Exactly what is sent: the text, or the messages or the request as JSON. */
  output: string;
  tokens: number;
  estimated: boolean;
  rows: TokenRow[];
  warnings: string[];
  /** The messages, results and items that the budget took, in words. */
  losses: string;
  /** The ranges of the text, with each file and section as an index into `names`. */
  trace?: { ranges: PackedRange[]; names: string[] };
  messages?: { role: string; text: string }[];
  /** Null when there is no earlier render to compare with. */
  comparison?: Comparison | null;
}

/** A `TraceRange` in few bytes. An index or a line that is not known is -1. */
export type PackedRange = [
  start: number,
  end: number,
  kind: TraceRange['kind'],
  file: number,
  line: number,
  section: number,
];

/** Each question that the page can ask, by the last step of its URL, and its answer. */
export interface Api {
  render: {
    question: Subject & {
      view: 'text' | 'messages' | 'diff' | ProviderName;
      /** For a diff: another case. Without one, the prompt as it was before the last save. */
      against?: Pick<Subject, 'case' | 'data'> | undefined;
    };
    answer: Rendered;
  };
  /** The tokens in the required content, and in all of it. */
  sizes: { question: Subject; answer: { required: number; whole: number } };
  data: { question: Pick<Subject, 'file' | 'case'>; answer: { text: string } };
  /** The lines around one line of a prompt or an import. */
  source: { question: { file: string; line: number }; answer: { first: number; lines: string[] } };
}

/** An answer, or why there is none. */
export type Reply<Answer = unknown> = { answer: Answer; fault?: undefined } | { answer?: undefined; fault: Fault };
