import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathFrom } from '../files/paths.js';
import { isFile } from '../files/stamp.js';

/** Next.js's App Router, in which a folder whose name starts with `_` holds no routes. */
const APP = '(?:src/)?app/(?:[^_/][^/]*/)*';
const APP_FILES = 'layout|template|default|loading|error|global-error|not-found|forbidden|unauthorized';
const NEXT = `(?:${APP}(?:${APP_FILES})|(?:src/)?pages/(?!api/).*)`;

/** No other kind of project has a reason for this name in this place. */
const ALWAYS = `${APP}page\\.(?:mdx?|[jt]sx)`;

/** Without one of their packages these may well be prompts, as `src/pages/chat/prompts/reply.mdx` is in a Vite app. */
const BY_PACKAGE: [packages: string[], routes: string][] = [
  [['next'], `${NEXT}\\.[jt]sx`],
  [['@next/mdx', 'nextra'], `${NEXT}\\.mdx?`],
  [['@astrojs/mdx', '@docusaurus/core', 'gatsby-plugin-mdx'], 'src/pages/.*\\.mdx?'],
  [['@react-router/dev', '@remix-run/dev'], 'app/routes/[^/]+/(?:route|index)\\.(?:mdx?|[jt]sx)'],
];

/** Matches the paths, from a package's folder, of the files that its web framework serves. No `*.prompt.mdx` is one. */
export function routePattern(folder: string): RegExp {
  const used = dependenciesOf(folder);
  const routes = BY_PACKAGE.filter(([packages]) => packages.some((name) => name in used)).map(([, files]) => files);
  return new RegExp(`^(?!.*\\.prompt\\.\\w+$)(?:${[ALWAYS, ...routes].join('|')})$`);
}

/** Whether a web framework serves a file. Its site is at the nearest package.json, or at `root` if that comes first. */
export function isRouteFile(path: string, root: string): boolean {
  let folder = dirname(path);
  while (folder !== root && folder !== dirname(folder) && !isFile(join(folder, 'package.json')))
    folder = dirname(folder);
  // At the top of the disk, `app` is where containers keep a whole project.
  return folder !== dirname(folder) && routePattern(folder).test(pathFrom(folder, path));
}

function dependenciesOf(folder: string): object {
  try {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').trim());
    return { ...dependencies, ...devDependencies };
  } catch {
    // A project needs no package.json, and a broken one is the package manager's to report.
    return {};
  }
}
