// Changes to esbuild's output that make Node load it sooner. None changes what the code does.

const ENGINE_IMPORT = /^import \{([^}]*)\} from "(\.\/engine[\w-]*\.js)";\n/gm;

export function tidyOutput(code) {
  return withAsciiOnly(withOneImportForEachFile(withoutIdleImports(code)));
}

/**
 * esbuild has each file import every chunk that it might depend on, in case loading one has an effect. None has, as
 * package.json declares. Users' bundlers would warn that they ignore these imports, and Node would load them in vain.
 */
function withoutIdleImports(code) {
  return code.replace(/^import "\.\.?\/chunk-\w+\.js";\n/gm, '');
}

/** esbuild writes an import for each module that it takes from the engine, and Node resolves each of them anew. */
function withOneImportForEachFile(code) {
  const namesFrom = new Map();
  for (const [, names, file] of code.matchAll(ENGINE_IMPORT))
    namesFrom.set(file, [...(namesFrom.get(file) ?? []), names.trim()]);
  return code.replace(ENGINE_IMPORT, (_, __, file) => {
    const names = namesFrom.get(file);
    namesFrom.delete(file);
    return names ? `import { ${names.join(', ')} } from "${file}";\n` : '';
  });
}

/** One other character makes V8 hold the whole file in two bytes for each. esbuild leaves those of patterns as they are. */
function withAsciiOnly(code) {
  return code.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
