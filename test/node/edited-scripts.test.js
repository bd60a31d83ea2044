// Each case runs in Node itself, whose module caches are what is tested. Vitest has its own.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { projectWith } from '../support/cli.js';

const FORMS = {
  mjs: { leaf: (value) => `export const word = '${value}';`, link: (to) => `export { word } from '${to}';` },
  cjs: { leaf: (value) => `exports.word = '${value}';`, link: (to) => `exports.word = require('${to}').word;` },
};
FORMS.js = FORMS.mjs;

/** Runs a program that has `show(file)` and `edit(file, text)`, and returns what it showed. */
function run(files, program) {
  const at = projectWith({
    ...files,
    'main.js': `import { writeFileSync as edit } from 'node:fs';
      import { loadPrompt } from 'promptree';
      const show = async (file) => console.log(await (await loadPrompt(file)).render());
      ${program}`,
  });
  return execFileSync(process.execPath, ['main.js'], { cwd: at(), encoding: 'utf8' }).trim().split('\n');
}

const promptOf = (script) => `import { word } from './${script}'\n\n{word}`;

test('an edit is seen through any chain of ES modules and CommonJS, also by a prompt that is loaded later', () => {
  const chains = ['js js', 'js mjs js js', 'cjs cjs cjs', 'js cjs cjs', 'cjs mjs mjs', 'cjs mjs cjs', 'js cjs mjs'];
  const files = {};
  let program = '';
  for (const [id, endings] of chains.map((chain) => chain.split(' ')).entries()) {
    const names = endings.map((ending, depth) => `${id}-${depth}.${ending}`);
    const { leaf } = FORMS[endings.at(-1)];
    for (const [depth, name] of names.entries())
      files[name] = names[depth + 1] ? FORMS[endings[depth]].link(`./${names[depth + 1]}`) : leaf(`${id}a`);
    files[`${id}.mdx`] = promptOf(names[0]);
    files[`${id}-later.js`] = FORMS.js.link(`./${names[1]}`);
    files[`${id}-later.mdx`] = promptOf(`${id}-later.js`);
    const edit = (value) => `edit('${names.at(-1)}', ${JSON.stringify(leaf(id + value))});`;
    const show = `await show('${id}.mdx');`;
    program += `${show} ${edit('b')} ${show} ${edit('c')} await show('${id}-later.mdx'); ${show}`;
  }
  expect(run(files, program)).toEqual(chains.flatMap((_, id) => [...'abcc'].map((value) => id + value)));
});

test('so is an edit to JSON, to a file required by a computed name, and to one in a cycle', () => {
  const files = {
    'a.mdx': "import a from './a.cjs'\nimport { word } from './b.js'\n\n{a.word}{word}",
    'a.cjs': "exports.word = require('./latin.cjs') + require(['.', 'c.cjs'].join('/')).word;",
    'latin.cjs': Buffer.from("// café\nmodule.exports = require('./n.json');", 'latin1'),
    'n.json': '1',
    'c.cjs': FORMS.cjs.leaf('x'),
    'b.js': "import { get } from './d.js';\nexport const word = get();",
    'd.js': "import './b.js';\nexport const get = () => 'p';",
  };
  const edits = [
    ['n.json', '2'],
    ['c.cjs', FORMS.cjs.leaf('y')],
    ['d.js', files['d.js'].replace("'p'", "'q'")],
  ];
  const program = `await show('a.mdx');
    for (const [file, text] of ${JSON.stringify(edits)}) { edit(file, text); await show('a.mdx'); }`;
  expect(run(files, program)).toEqual(['1xp', '2xp', '2yp', '2yq']);
});

test('a file that was not edited goes on sharing its state with the program', () => {
  const files = {
    'a.mdx': "import { read } from './a.js'\nimport b from './b.cjs'\n\n{read()} {b.read()}",
    'a.js': "import { n } from './state.js';\nimport { word } from './word.js';\nexport const read = () => word + n;",
    'b.cjs':
      "const state = require('./state.cjs'), { word } = require('./word.cjs'); exports.read = () => word + state.n;",
    'state.js': 'export let n = 0;\nexport const add = () => n++;',
    'state.cjs': 'exports.n = 0;',
    'word.js': FORMS.js.leaf('a'),
    'word.cjs': FORMS.cjs.leaf('a'),
  };
  const program = `import { add } from './state.js';
    import state from './state.cjs';
    const step = () => { add(); state.n++; return show('a.mdx'); };
    await step();
    edit('word.js', "${FORMS.js.leaf('b')}");
    edit('word.cjs', "${FORMS.cjs.leaf('b')}");
    await step();
    await step();`;
  expect(run(files, program)).toEqual(['a1 a1', 'b2 b2', 'b3 b3']);
});
