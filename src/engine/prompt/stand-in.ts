// What the option `sitePages` prints for a component that only the page's own site has.
import { Fragment, type ReactElement } from 'react';
import type { Components } from '../../model/options/options.js';
import type { Site } from '../../model/tree/site.js';
import { joined } from '../elements/builders.js';
import type { Watcher } from '../evaluate/element.js';
import { warnAt } from '../evaluate/scope.js';
import { isOn } from '../react/primitive.js';
import { makeElement, type Props } from '../react/react-internals.js';

/** An import that was left out of a page, and where it stood. */
export interface PassedOver {
  specifier: string;
  line: number;
  column: number;
}

/**
 * Makes a component that prints its title, its children, and the code, picture or link that its props hold.
 * Its warning names the place in the prop `mdSite`, or else `firstUse`.
 */
export function standIn(name: string, markdown: Components, firstUse: Site): (props: Props) => unknown {
  const make = (element: string, props: Props): ReactElement => makeElement(markdown[element], props);
  const component = (given: Props): unknown => {
    if (!isOn(given)) return null;
    const { children, mdMarkup, mdSite: site = firstUse, when, ...unread } = given;
    const take = (...names: string[]): unknown => {
      const found = names.find((one) => isPrintable(unread[one]));
      const value = found && unread[found];
      if (found) delete unread[found];
      return typeof value === 'number' ? String(value) : value;
    };
    const content = typeof children === 'function' ? undefined : children;
    const isInline = mdMarkup === 'inline';
    const [title, href] = [take('title', 'label', 'name', 'value'), take('href')];
    const linked = (text: unknown): unknown => (href ? make('a', { href, children: text ?? href }) : text);
    const [src, alt, code] = [take('src'), take('alt'), take('code')];
    const className = code && `language-${take('lang', 'language') ?? ''}`;
    const before = [
      title ? make('strong', { children: linked(title) }) : !isInline && linked(undefined),
      src ? make('img', { src, alt }) : alt,
      take('description', 'caption', 'text'),
    ].filter(Boolean);
    const fenced =
      code && make('pre', { children: make('code', { className, children: `${code}`.replace(/\n?$/, '\n') }) });
    const rest = isInline && !title ? linked(content) : content;
    const parts = isInline
      ? [...before, fenced, rest].filter(Boolean).flatMap((part, index) => (index ? [' ', part] : [part]))
      : [...before.map((part) => make('p', { children: part })), fenced, rest && make('p', { children: rest })];
    const lost = [
      ...Object.keys(unread),
      ...(typeof when === 'string' ? ['when'] : []),
      ...(content === children ? [] : ['children']),
    ];
    const loss = lost.length ? ` These props do not print: ${lost.join(', ')}.` : '';
    const problem = `There is no component <${name}>, so its title and children print in its place.${loss}`;
    const fix = 'To print it another way, pass it in `components`.';
    return withWarning(joined('', parts), problem, fix, 'stand-in', site as Site);
  };
  return Object.assign(component, { displayName: name });
}

function isPrintable(value: unknown): boolean {
  return typeof value === 'object' ? value !== null && '$$typeof' in value : /^(string|number)$/.test(typeof value);
}

/** Content that gives a warning when it is evaluated, at `site`. */
export function withWarning(content: unknown, problem: string, fix: string, code: string, site: Site): ReactElement {
  const watcher: Watcher = {
    evaluate(work, scope) {
      warnAt(scope, problem, fix, code);
      return work();
    },
  };
  return makeElement(Fragment, { children: content }, undefined, { ...site, watcher } as Site);
}
