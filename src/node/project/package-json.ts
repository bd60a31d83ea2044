import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import { parseJsonc } from '../files/parse-jsonc.js';
import { readText } from '../files/read-text.js';

/** The fields of a package.json that the commands read. */
export interface PackageJson {
  name?: string;
  type?: string;
  main?: string;
  types?: string;
  exports?: unknown;
  dependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

/** Reads the package.json in a folder. A folder without that file gives no fields. */
export function readPackageJson(folder: string): PackageJson {
  const path = join(folder, 'package.json');
  if (!existsSync(path)) return {};
  return parseJsonc(new Source(path, readText(path, MAX_SOURCE_SIZE)), 'invalid-option').value ?? {};
}
