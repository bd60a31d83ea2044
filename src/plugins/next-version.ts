import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PromptError } from '../model/errors/prompt-error.js';

/** A release of Next.js. */
export type Release = readonly [major: number, minor: number, patch?: number];

/** The webpack of Next.js 13.5 and 14.0.0 cannot bundle this package. */
const OLDEST: Release = [14, 0, 4];
/** Before it, a rule can name its files only by a glob, which cannot leave the routes out. */
const OLDEST_TURBOPACK: Release = [15, 5];

/** Loads a module of the Next.js that a project has installed. Nothing if there is no such module. */
export function fromNext<Module>(root: string, path: string): Module | undefined {
  try {
    return createRequire(join(root, 'package.json'))(`next/${path}`);
  } catch {
    return undefined;
  }
}

/** Whether a release came before another. One that is not known is taken for the newest. */
export function isBefore(release: Release | undefined, [major, minor, patch = 0]: Release): boolean {
  return release !== undefined && (release[0] - major || release[1] - minor || (release[2] ?? 0) - patch) < 0;
}

/** The release that a project has installed. It throws if that cannot import prompts with the bundler in use. */
export function supportedRelease(root: string): Release | undefined {
  const version = fromNext<{ version: string }>(root, 'package.json')?.version;
  if (version === undefined) return undefined;
  const [major = 0, minor = 0, patch = 0] = version.split(/[.-]/).map(Number);
  const release: Release = [major, minor, patch];
  const refusal = (what: string, oldest: Release, otherwise: string): PromptError =>
    new PromptError('unsupported', `${what} needs Next.js ${oldest.join('.')} or later, and this is ${version}.`, {
      fix: `Upgrade Next.js, or ${otherwise}.`,
    });
  if (isBefore(release, OLDEST))
    throw refusal('`withPromptree`', OLDEST, 'remove it and import the modules that `promptree generate` writes');
  // Next.js sets the variable before it reads its configuration.
  if (process.env.TURBOPACK && isBefore(release, OLDEST_TURBOPACK))
    throw refusal('With Turbopack, `withPromptree`', OLDEST_TURBOPACK, 'run it without `--turbopack` or `--turbo`');
  return release;
}
