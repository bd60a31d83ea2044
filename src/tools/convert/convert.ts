import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, extname, join, parse } from 'node:path';
import { MAX_SOURCE_SIZE } from '../../compile/source.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { readText } from '../../node/files/read-text.js';
import { type ConvertedTemplate, convertTemplate, type TemplateOptions } from './templates/convert-template.js';
import { type LanguageName, languageOf } from './templates/language-names.js';
import { type ConvertOptions, convertText } from './text/convert-text.js';

/** How to convert a file. */
export interface FileOptions extends ConvertOptions, TemplateOptions {
  /** Its template language. Without it, `placeholders` lets the extension choose one. */
  from?: LanguageName | undefined;
}

/** Converts a file into a new `.mdx` file of the same base name in `folder`, and each of its partials into another. */
export async function convertFile(
  path: string,
  folder: string,
  options: FileOptions,
): Promise<(ConvertedTemplate & { path: string })[]> {
  const text = readText(path, MAX_SOURCE_SIZE);
  const language = options.from ?? (options.placeholders ? languageOf(extname(path)) : undefined);
  const converted: ConvertedTemplate[] = language
    ? await convertTemplate(path, text, language, options)
    : [{ ...(await convertText(path, text, options)), from: path, problems: [] }];
  const files = converted
    .map((file) => ({ ...file, path: join(folder, file.fileName ?? fileNameOf(path, folder, language !== undefined)) }))
    // Several templates may include one partial, and the partial may be among the files that the user named.
    .filter((file) => !(language && basename(file.path).startsWith('_') && holdsText(file.path, file.text)));
  const taken = files.find((file) => existsSync(file.path));
  if (taken) throw notWritten(path, taken.path, 'EEXIST');
  for (const file of files) {
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(file.path, file.text, { flag: 'wx' });
    } catch (cause) {
      const { code, syscall } = cause as NodeJS.ErrnoException;
      throw notWritten(path, file.path, code, syscall === 'open', cause);
    }
  }
  return files;
}

function fileNameOf(path: string, folder: string, isTemplate: boolean): string {
  const { name, dir } = parse(path);
  // Every skill's file is named SKILL.md, so the second skill takes the name of its folder.
  if (name === 'SKILL' && existsSync(join(folder, 'SKILL.mdx'))) return `${basename(dir)}.mdx`;
  // A folder's hidden files are not prompts, so `.cursorrules` loses its dot.
  const visible = name.replace(/^\.+(?=.)/, '');
  return `${isTemplate ? visible.replace(/(?<=.)\.(?:md|txt)$/, '') : visible}.mdx`;
}

function holdsText(path: string, text: string): boolean {
  try {
    return readFileSync(path, 'utf8') === text;
  } catch {
    return false;
  }
}

function notWritten(path: string, target: string, code?: string, isAtFile = true, cause?: unknown): PromptError {
  const isTaken = code === 'EEXIST' && isAtFile;
  const problem = `${path} was not converted: ${target} ${isTaken ? 'is there already' : `cannot be written (${code})`}.`;
  return new PromptError('file', problem, {
    fix: `${isTaken ? 'Remove that file, or name' : 'Name'} another folder with --out.`,
    cause,
  });
}
