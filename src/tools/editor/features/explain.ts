import { pathToFileURL } from 'node:url';
import type { Hover, Location } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { fieldAt } from '../../../engine/schema/shape.js';
import { resolveImport } from '../../../node/load/resolve-import.js';
import { namesOf } from '../workspace/components.js';
import type { Field } from '../workspace/exported-schema.js';
import { positionsOf } from '../workspace/positions.js';
import type { Context } from './context.js';
import { frontMatterKeyAt } from './front-matter.js';
import { describeComponent, describeField, describeProp } from './markdown.js';
import { fieldOf } from './scope.js';
import { type Target, targetAt } from './target.js';

/** What the files say of a target, without TypeScript. */
interface Explanation {
  markdown?: string | undefined;
  place?: { path: string; at: number } | undefined;
  /** Set where TypeScript, if it is there, would say more. */
  isPartial?: boolean;
}

/** The type and doc comment of what is at a place. */
export async function hover(context: Context): Promise<Hover | null> {
  const { analysis, offset, types } = context;
  const key = frontMatterKeyAt(analysis.document.source.text, offset);
  const target = targetAt(analysis.document, offset);
  const span = key ?? target;
  if (!span) return null;
  const { markdown, isPartial } = key ?? (await explain(context, target!));
  const isAsked = (!markdown || isPartial) && target?.kind !== 'prop-text';
  const value =
    (isAsked && (await types.ask(analysis, (one) => one.describe(analysis, lastNameOf(target!))))) || markdown;
  return value ? { contents: { kind: 'markdown', value }, range: positionsOf(analysis).range(span) } : null;
}

/** Where what is at a place is declared. */
export async function definition(context: Context): Promise<Location[]> {
  const { analysis, offset, types, workspace } = context;
  const target = targetAt(analysis.document, offset);
  if (!target || target.kind === 'prop-text') return [];
  const { place, isPartial } = await explain(context, target);
  const found =
    !place || isPartial ? await types.ask(analysis, (one) => one.definitions(analysis, lastNameOf(target))) : [];
  if (found?.length) return found.map(({ path, ...range }) => ({ uri: pathToFileURL(path).href, range }));
  if (!place) return [];
  // An offset in a prompt is one in its source, whose line ends may differ from the file's.
  const start = /\.mdx?$/i.test(place.path)
    ? positionsOf(await workspace.analyse(place.path)).position(place.at)
    : TextDocument.create('', '', 0, workspace.files.text(place.path) ?? '').positionAt(place.at);
  return [{ uri: pathToFileURL(place.path).href, range: { start, end: start } }];
}

/** In `<Ui.Box>` it is `Box` that is asked about. */
function lastNameOf({ kind, name, start }: Target): number {
  return kind === 'component' ? start + name.lastIndexOf('.') + 1 : start;
}

async function explain({ analysis, workspace }: Context, target: Target): Promise<Explanation> {
  const { path } = analysis;
  const { name } = target;
  const lookUp = (known: string) => namesOf(analysis, workspace).get(known)?.();
  switch (target.kind) {
    case 'specifier': {
      const file = await resolveImport(name, path).catch(() => 'node:');
      return file.startsWith('node:') ? {} : { place: { path: file, at: 0 } };
    }
    case 'prop':
    case 'prop-text': {
      const { props = [], controls = [] } = (await lookUp(target.element.name)) ?? {};
      const prop = [...props, ...controls].find((one) => one.name === name);
      return { markdown: prop && describeProp(prop), place: prop?.path ? prop : undefined };
    }
    case 'name': {
      const binding = target.holder ? undefined : target.scope.get(name);
      if (!target.holder && !binding) break;
      const field: Field | undefined = binding ? binding.field : fieldAt(fieldOf(target.holder, target.scope), name);
      const at = (binding ?? field)?.at;
      // A schema that is code may say more than could be read from it.
      const isPartial = field !== undefined && !field.type && !field.enum && !analysis.document.frontMatter.fields;
      const place = at === undefined ? undefined : { path, at };
      return { markdown: field && describeField(name, field), place, isPartial };
    }
  }
  const found = await lookUp(name);
  if (!found) return {};
  const isComponent = target.kind === 'component' || /^[A-Z]/.test(name);
  const isPartial = !isComponent || (!found.documentation && found.props.length === 0 && found.place?.at !== 0);
  return { markdown: describeComponent(isComponent ? found : { ...found, props: [] }), place: found.place, isPartial };
}
