// Builds the engine, which is every module that promptree/core needs, as a few files in dist/. Node takes longer to find
// twenty small files than to read one, but it parses all of each file that it loads. So the modules are grouped by which
// prompts need them.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

/** The file for a module, given the run-time entry points that need it. Each file imports only from those before it. */
function fileFor(neededBy) {
  if (neededBy.has('runtime')) return 'engine';
  if (neededBy.has('runtime-history')) return neededBy.has('runtime-data') ? 'engine-shared' : 'engine-history';
  return neededBy.has('runtime-data') ? 'engine-data' : 'engine-rest';
}

const isBarrel = (path) => !/^export (?!\*|(type )?\{)/m.test(readFileSync(path, 'utf8'));

/** Returns the plug-in that makes a later build take the engine's modules from those files. */
export async function buildEngine(options) {
  const fileOf = await groupModules(options);
  const apart = await survey({ ...options, entryPoints: [...fileOf.keys()], bundle: false, plugins: [] });
  const takeFromOthers = (own) => ({
    name: 'take-from-engine',
    setup(bundler) {
      const files = new Map([...fileOf].map(([path, file]) => [resolve(path).replace(/\.ts$/, '.js'), file]));
      bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        const file = files.get(resolve(resolveDir, path));
        return file && file !== own ? { path: `./${file}.js`, external: true, sideEffects: false } : undefined;
      });
    },
  });
  for (const file of new Set(fileOf.values())) {
    // Listed by name, so that the build fails if two modules export the same one.
    const lines = Object.values(apart.outputs)
      .filter(({ entryPoint }) => fileOf.get(entryPoint) === file)
      .map(({ entryPoint, exports }) => `export { ${exports.join(', ')} } from './${entryPoint}';\n`);
    await build({
      ...options,
      stdin: { contents: lines.join(''), resolveDir: '.' },
      outfile: `dist/${file}.js`,
      plugins: [takeFromOthers(file), ...options.plugins],
    });
  }
  return takeFromOthers();
}

async function survey(options) {
  return (await build({ ...options, outdir: 'dist', write: false, metafile: true })).metafile;
}

/** Each module of the engine, with the name of its file. */
async function groupModules(options) {
  const neededBy = new Map();
  for (const name of ['runtime', 'runtime-history', 'runtime-data', 'core']) {
    for (const path of await modulesFor(`src/entries/${name}.ts`, options))
      neededBy.set(path, new Set(neededBy.get(path)).add(name));
  }
  return new Map([...neededBy].map(([path, entries]) => [path, fileFor(entries)]));
}

/** The modules that an entry point needs. A module goes into a file whole, so what its other exports need counts too. */
async function modulesFor(entry, options) {
  for (let paths = [entry]; ; ) {
    const contents = paths.map((path, index) => `export * as m${index} from './${path}';\n`).join('');
    const { outputs } = await survey({ ...options, stdin: { contents, resolveDir: '.' } });
    const used = Object.entries(Object.values(outputs)[0].inputs)
      .filter(([path, { bytesInOutput }]) => bytesInOutput > 0 && path !== '<stdin>' && !isBarrel(path))
      .map(([path]) => path);
    if (used.every((path) => paths.includes(path))) return used;
    paths = used;
  }
}
