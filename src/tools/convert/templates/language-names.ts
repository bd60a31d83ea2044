/** The languages that `--from` accepts. */
export const LANGUAGES = ['jinja', 'liquid', 'handlebars', 'mustache', 'dotprompt', 'prompty', 'python'] as const;

/** A template language. POML is known only so that it is refused. */
export type LanguageName = (typeof LANGUAGES)[number] | 'poml';

const BY_EXTENSION = new Map<string, LanguageName>([
  ['.jinja', 'jinja'],
  ['.jinja2', 'jinja'],
  ['.j2', 'jinja'],
  ['.njk', 'jinja'],
  ['.liquid', 'liquid'],
  ['.hbs', 'handlebars'],
  ['.handlebars', 'handlebars'],
  ['.mustache', 'mustache'],
  ['.prompt', 'dotprompt'],
  ['.prompty', 'prompty'],
  ['.poml', 'poml'],
]);

/** The language that a file's extension names, if it names one. */
export function languageOf(extension: string): LanguageName | undefined {
  return BY_EXTENSION.get(extension.toLowerCase());
}
