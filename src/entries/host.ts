import * as builtIns from '../../components/index.js';
import { markdownComponents } from '../../components/markdown/elements/index.js';
import type { Host } from '../node/load/module-graph.js';

const jsxRuntime = (): Promise<object> => import('react/jsx-runtime');

/** Joins the engine to the built-in components and to the package's own entry points. */
export const host: Host = {
  builtIns,
  markdownComponents,
  shared: {
    react: () => import('react'),
    'react/jsx-runtime': jsxRuntime,
    promptree: () => import('./index.js'),
    'promptree/core': () => import('./core.js'),
    'promptree/components': () => import('./components.js'),
    'promptree/primitives': () => import('./primitives.js'),
    'promptree/runtime': () => import('./runtime.js'),
    'promptree/runtime-data': () => import('./runtime-data.js'),
    'promptree/runtime-history': () => import('./runtime-history.js'),
    'promptree/jsx-runtime': jsxRuntime,
  },
};
