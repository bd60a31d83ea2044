import { fileURLToPath } from 'node:url';
import { readStatements } from '../../../compile/statements.js';
import { definitionOf } from '../../../engine/react/define-component.js';
import { dataType } from '../../../model/schema/type-text.js';
import { resolveImport } from '../../../node/load/resolve-import.js';
import { dataShape } from './data-shape.js';
import { choicesOf, findValue, type Member, propsOf, type Texts } from './declarations.js';
import { exportsOf, type Origin } from './script-exports.js';
import type { Analysis, Workspace } from './workspace.js';

/** A prop, with the strings that it may be. */
export interface PropInfo extends Member {
  choices: string[];
}

/** What is known of a component, or of another value that a prompt declares or imports. */
export interface ComponentInfo {
  name: string;
  /** "built-in", "shared", "this file", or the specifier that it is imported from. */
  from: string;
  documentation: string;
  /** Its file, and the offset there. */
  place: { path: string; at: number } | undefined;
  /** They include `children`, if it takes any. */
  props: PropInfo[];
  /** For a prompt: the controls, such as `when`, that it takes besides its data. */
  controls?: PropInfo[];
}

type Described = Pick<ComponentInfo, 'documentation' | 'place' | 'props' | 'controls'>;

const UNKNOWN: Described = { documentation: '', place: undefined, props: [] };

/** The names that a prompt can use without a declaration in the body, each with a function that describes it. */
export function namesOf(analysis: Analysis, workspace: Workspace): Map<string, () => Promise<ComponentInfo>> {
  const { path, document, settings } = analysis;
  const names = new Map<string, () => Promise<ComponentInfo>>();
  const add = (name: string, from: string, describe: () => Promise<Described>): unknown =>
    names.set(name, async () => ({ name, from, ...(await describe()) }));
  for (const name of Object.keys(workspace.host.builtIns))
    add(name, 'built-in', () => workspace.remember(`built-in ${name}`, () => describeBuiltIn(name, workspace)));
  for (const [name, origin] of settings.shared) add(name, 'shared', () => describeOrigin(origin, workspace));
  for (const token of document.statements) {
    // One at a time, as a name that is declared twice would stop the rest.
    const { declared, imports } = readStatements(document.source, [token]);
    for (const [name, at] of declared) {
      const from = imports.find((one) => one.names.some(([, local]) => local === name));
      add(name, from?.specifier ?? 'this file', async () => {
        if (!from) return describeScript(name, new Map([[path, document.source.text]]));
        const [imported] = from.names.find(([, local]) => local === name)!;
        const isOurs = /^promptree(\/|$)/.test(from.specifier) && imported in workspace.host.builtIns;
        if (isOurs) return describeBuiltIn(imported, workspace);
        const file = await resolveImport(from.specifier, path).catch(() => undefined);
        if (file === undefined) return { ...UNKNOWN, place: { path, at } };
        const origin = (await exportsOf(file, workspace.files)).named.get(imported);
        return describeOrigin(origin ?? { path: file, name: imported }, workspace);
      });
    }
  }
  return names;
}

/** The package's own declarations, the components' first. */
function packageTexts(workspace: Workspace): Promise<Texts> {
  const index = fileURLToPath(new URL('./types/components/index.d.ts', import.meta.url));
  return workspace.remember('package texts', () => textsFrom(index, workspace));
}

async function textsFrom(path: string, workspace: Workspace): Promise<Texts> {
  return new Map((await workspace.reachedFrom([path])).map((one) => [one, workspace.files.text(one) ?? '']));
}

async function describeBuiltIn(name: string, workspace: Workspace): Promise<Described> {
  const described = describeScript(name, await packageTexts(workspace));
  // A component's own word on its props holds, however its type is written.
  const more = Object.keys(definitionOf(workspace.host.builtIns[name])?.props ?? {})
    .filter((prop) => !described.props.some((known) => known.name === prop))
    .map((prop) => ({ name: prop, path: '', at: 0, documentation: '', type: '', isRequired: false, choices: [] }));
  return { ...described, props: [...described.props, ...more] };
}

async function describeOrigin({ path, name }: Origin, workspace: Workspace): Promise<Described> {
  const top = { path, at: 0 };
  if (/\.mdx?$/i.test(path) && name === 'default') {
    const described = describePrompt(await workspace.analyse(path));
    const { props } = await workspace.remember('built-in Prompt', () => describeBuiltIn('Prompt', workspace));
    const isFree = ({ name }: PropInfo): boolean => !described.props.some((prop) => prop.name === name);
    return { ...described, controls: props.filter((prop) => prop.name !== 'children' && isFree(prop)) };
  }
  if (path.startsWith('node:') || /[\\/]node_modules[\\/]/.test(path)) return UNKNOWN;
  const own = await textsFrom(path, workspace);
  const isDeclared = findValue(name, new Map([[path, own.get(path)!]])) !== undefined;
  if (!isDeclared) return { ...UNKNOWN, place: top };
  return describeScript(name, new Map([...own, ...(await packageTexts(workspace))]));
}

function describeScript(name: string, texts: Texts): Described {
  const declared = findValue(name, texts);
  if (!declared) return UNKNOWN;
  const props = propsOf(declared, texts).map((prop) => ({ ...prop, choices: choicesOf(prop.type, texts) }));
  return { documentation: declared.documentation, place: declared, props };
}

/** An imported prompt's props are its data. */
function describePrompt({ path, document }: Analysis): Described {
  const { source, frontMatter } = document;
  const used = [...source.text.matchAll(/\b(?:data|props)\??\.([\w$]+)/g)].map((found) => ({
    name: found[1]!,
    at: found.index,
  }));
  const shape = dataShape(document);
  const undeclared = used.filter(({ name }, index) => {
    const isFirst = used.findIndex((one) => one.name === name) === index;
    return isFirst && (shape ? name === 'children' && !shape.properties?.children : true);
  });
  const props = [
    ...Object.entries(shape?.properties ?? {}).map(([name, field]) => ({
      name,
      at: field.at ?? 0,
      documentation: String(field.description ?? ''),
      type: field.type || field.enum ? dataType(field, 'input') : 'any',
      isRequired: shape!.required?.includes(name) ?? false,
      choices: ((field.enum ?? []) as unknown[]).filter((choice) => typeof choice === 'string'),
    })),
    ...undeclared.map((one) => ({ ...one, documentation: '', type: '', isRequired: false, choices: [] })),
  ];
  const documentation = String(frontMatter.meta.description ?? '');
  return { documentation, place: { path, at: 0 }, props: props.map((prop) => ({ ...prop, path })) };
}
