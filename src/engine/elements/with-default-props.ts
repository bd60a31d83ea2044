import { cloneElement, Fragment, type ReactElement } from 'react';
import { primitiveOf } from '../react/primitive.js';
import { isElement, type Props, siteOf, withSite } from '../react/react-internals.js';
import { primitive } from './primitive-element.js';

/** Children in which each element of one component has these props, unless it has its own. Other components are not entered. */
export function withDefaultProps<Children>(children: Children, component: unknown, defaults: object): Children {
  const visit = (child: unknown): unknown => {
    // The copy of an array keeps the layout that it carries under a symbol.
    if (Array.isArray(child)) return Object.assign([], child, child.map(visit));
    if (!isElement(child)) return child;
    const node = primitiveOf(child);
    const element = child as unknown as ReactElement<Props>;
    let copy: ReactElement;
    if (node?.kind === 'flow') copy = primitive({ ...node, content: node.content.map(visit) });
    else if (child.type === component) copy = cloneElement(element, { ...defaults, ...child.props });
    else if (child.type !== Fragment) return child;
    else copy = cloneElement(element, { children: visit(child.props.children) });
    const site = siteOf(child);
    return site ? withSite(copy, site) : copy;
  };
  return visit(children) as Children;
}
