import type { Site } from '../tree/site.js';

/** The stable name of a kind of error. docs/errors.md explains each. */
export type PromptErrorCode =
  | 'syntax'
  | 'unknown-name'
  | 'unknown-component'
  | 'unpaired-tag'
  | 'front-matter'
  | 'import'
  | 'file'
  | 'encoding'
  | 'missing-value'
  | 'unprintable-value'
  | 'invalid-name'
  | 'invalid-prop'
  | 'invalid-option'
  | 'invalid-data'
  | 'invalid-message'
  | 'invalid-reply'
  | 'invalid-test'
  | 'test-failed'
  | 'threw'
  | 'async-in-sync'
  | 'unknown-section'
  | 'unknown-prompt'
  | 'duplicate-name'
  | 'over-budget'
  | 'limit'
  | 'missing-dependency'
  | 'unsupported';

/** Everything about an error besides its code and its first sentence. */
export interface PromptErrorDetails {
  /** What to do about it. */
  fix?: string | undefined;
  site?: Site | undefined;
  /** The components that enclose the fault, outermost first. */
  components?: readonly string[] | undefined;
  cause?: unknown;
  /** For `over-budget`: what the required content takes. */
  requiredTokens?: number;
}

const BRAND: unique symbol = Symbol.for('promptree.error');

/** The error that promptree throws. Its message gives the place, a code frame, the component path and the fix. */
export class PromptError extends Error {
  override readonly name = 'PromptError';
  readonly code: PromptErrorCode;
  /** What went wrong, without the place or the fix. */
  readonly problem: string;
  readonly fix: string | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  /** The components that enclose the fault, outermost first. */
  readonly components: readonly string[];
  /** For `invalid-reply`: each fault, with the keys and indexes that lead to it. */
  declare readonly issues?: readonly { path: (string | number)[]; message: string }[];

  /** `promptree/reply` has a copy of this class, so that it loads no React. An error of either is an instance of both. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: for a subclass, `this` is that class.
    return this === PromptError ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }

  constructor(code: PromptErrorCode, problem: string, details: PromptErrorDetails = {}) {
    super(compose(problem, details), details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.problem = problem;
    this.fix = details.fix;
    this.file = details.site?.file.path;
    this.line = details.site?.line;
    this.column = details.site?.column;
    this.components = details.components ?? [];
    Object.defineProperty(this, BRAND, { value: details });
  }
}

/** The details of a `PromptError`, even one from another copy of this package; otherwise nothing. */
export function detailsOf(error: unknown): PromptErrorDetails | undefined {
  return (error as { [BRAND]?: PromptErrorDetails } | null | undefined)?.[BRAND];
}

/** Turns whatever users' code threw into a `PromptError`, adding the place and path that it lacks. */
export function locate(error: unknown, site: Site | undefined, components?: readonly string[]): unknown {
  // Next.js steers redirects and dynamic rendering by throwing errors that carry a digest.
  if (typeof (error as { digest?: unknown } | null | undefined)?.digest === 'string') return error;
  const details = detailsOf(error);
  if (details) {
    if ((details.site || !site) && (details.components || !components)) return error;
    const { code, problem } = error as PromptError;
    return new PromptError(code, problem, {
      ...details,
      site: details.site ?? site,
      components: details.components ?? components,
    });
  }
  if (error instanceof RangeError && /call stack/i.test(error.message)) {
    const fix = 'Look for a value that contains itself, or recursion with no end.';
    return new PromptError('limit', 'The prompt nests too deeply.', { fix, site, components });
  }
  const fix = "Correct the code, or the data that it was given. The error's `cause` has the stack.";
  const problem = (error as Error | undefined)?.message ?? String(error);
  return new PromptError('threw', problem, { fix, site, components, cause: error });
}

function compose(problem: string, { site, components, fix }: PromptErrorDetails): string {
  const lines = [site ? `${site.file.path}:${site.line}:${site.column}: ${problem}` : problem];
  if (site?.file.source !== undefined) lines.push('', codeFrame(site.file.source, site), '');
  if (components?.length) {
    const shown = components.length > 8 ? [...components.slice(0, 3), '…', ...components.slice(-4)] : components;
    lines.push(`In: ${shown.join(' > ')}`);
  }
  if (fix) lines.push(`Fix: ${fix}`);
  return lines.join('\n').trimEnd();
}

function codeFrame(source: string, { line, column }: Site): string {
  const lines = source.split('\n', line);
  const from = Math.max(0, column - 80);
  const width = String(line).length;
  const row = (number: number): string =>
    `${String(number).padStart(width)} | ${(lines[number - 1] ?? '').slice(from, from + 120)}`.trimEnd();
  const before = (lines[line - 1] ?? '').slice(from, column - 1).replace(/[^\t]/g, ' ');
  return `${line > 1 ? `  ${row(line - 1)}\n` : ''}> ${row(line)}\n  ${' '.repeat(width)} | ${before}^`;
}
