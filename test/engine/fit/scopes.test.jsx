// Budgets inside a prompt: `maxTokens`, `isolate` and `share`, and what comes back when tokens are left over.
import fc from 'fast-check';
import * as P from 'promptree';
import { defineComponent, section } from 'promptree/primitives';
import { o200k_base } from 'promptree/tokenizers';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import { countWords as tokenizer, words } from '../../support/conversations.js';
import { errorOf } from '../../support/prompts.js';

const fit = (prompt, maxTokens) => P.renderWithMeta(prompt, { maxTokens, tokenizer });
const count = (text, word) => text.match(new RegExp(`\\b${word}\\b`, 'g'))?.length ?? 0;
const counts = ({ text }, ...wanted) => wanted.map((word) => count(text, word));
/** A section of `size` tokens, each of which is its id. */
const part = (id, size, priority, props) => P.Section({ id, priority, children: words(`${id}w`, size), ...props });
const chat = (turns, size = 20) =>
  Array.from({ length: turns }, (_, n) => ({ role: n % 2 ? 'assistant' : 'user', content: words(`m${n}`, size) }));

describe('maxTokens', () => {
  const inner = [part('a', 10), part('b', 10, 2), part('c', 10, 1)];

  test('fits a section by its own priorities, with no budget on the render', async () => {
    const result = await fit(<P.Section id="all" maxTokens={25} children={inner} />);
    expect(result.dropped).toEqual(['c']);
    expect(result.outline[0]).toMatchObject({ id: 'all', status: 'shortened', maxTokens: 25 });
  });

  test("leaves what is inside to compete in the render's budget", async () => {
    const prompt = [<P.Section maxTokens={25} children={inner} />, part('d', 10, 3)];
    expect((await fit(prompt, 25)).dropped).toEqual(['b', 'c']);
  });

  test('refuses required content that does not fit, at its line', async () => {
    const prompt = await P.compilePrompt('Go.\n<Section id="rules" maxTokens={2}>a b c</Section>');
    expect(await errorOf(prompt.render({}, { tokenizer }))).toMatchObject({
      code: 'over-budget',
      line: 2,
      problem:
        'The required content takes 3 tokens, and its own `maxTokens` allows 2. The largest sections: rules (3).',
    });
  });

  test('gives a section that is too long its fallback, or drops it if it has a priority', async () => {
    expect((await fit(part('a', 9, undefined, { maxTokens: 5, fallback: 'Less.' }))).text).toBe('<a>Less.</a>');
    expect((await fit(['Go.', part('a', 9, 1, { maxTokens: 5 })])).dropped).toEqual(['a']);
  });

  test.each([
    ['Documents', (items) => ({ documents: items })],
    ['Documents', (items) => ({ documents: items, note: true, skipLarge: true })],
    ['Examples', (items) => ({ examples: items })],
    ['Table', (items) => ({ rows: items.map((cell) => ({ cell })) })],
  ])('%s loses its last items', async (name, propsOf) => {
    const props = propsOf(['one', 'two', 'three'].map((word) => words(word, 20)));
    expect(counts(await fit(P[name]({ ...props, maxTokens: 55 })), 'one', 'two', 'three')).toEqual([20, 20, 0]);
  });

  test.each([
    ['Messages', { messages: chat(7) }],
    ['Messages', { messages: chat(7), compact: true }],
    ['ChatHistory', { messages: chat(7) }],
    ['Dialog', { history: [0, 2, 4].map((n) => ({ input: words(`m${n + 1}`, 20), output: words(`m${n + 2}`, 20) })) }],
  ])('%s loses its older turns', async (name, props) => {
    const result = await fit(P[name]({ ...props, maxTokens: 80 }));
    expect([result.tokens <= 80, ...counts(result, 'm3', 'm6')]).toEqual([true, 0, 20]);
  });

  test('a list or a history with a priority shrinks further for the render, and still reports all that went', async () => {
    const documents = ['one', 'two', 'three', 'four'].map((word) => words(word, 20));
    const list = await fit(<P.Documents documents={documents} maxTokens={70} priority={1} note />, 35);
    expect([list.text.includes('[3 more documents'), list.trimmed.map(({ index }) => index)]).toEqual([
      true,
      [1, 2, 3],
    ]);
    const history = await fit(<P.Messages messages={chat(9)} maxTokens={130} priority={1} />, 80);
    expect(history.messages.map(({ content }) => content.slice(0, 2))).toEqual(['m6', 'm7', 'm8']);
    expect(history.outline.filter(({ maxTokens }) => maxTokens).length).toBe(1);
    expect(history.trimmed.map(({ index }) => index)).toEqual([0, 1, 2, 3, 4, 5]);
  });

  test('a section that a cap inside it leaves empty is reported as dropped, and one that keeps some as shortened', async () => {
    const capped = part('readme', 9, 1, { maxTokens: 5 });
    const emptied = await fit(['Go.', <P.Section id="context" children={capped} />]);
    expect(emptied).toMatchObject({ dropped: ['context', 'readme'], excluded: [] });
    expect([emptied.trimmed.map(({ id }) => id), emptied.outline[0].tokens]).toEqual([['context', 'readme'], 9]);
    expect((await fit(<P.Section id="context" children={['Go.', capped]} />)).outline[0].status).toBe('shortened');
  });

  test('a percentage is of the nearest budget, and is no limit without one', async () => {
    const text = <P.Truncate maxTokens="50%">{words('w', 500)}</P.Truncate>;
    const sizes = [fit(text, 100), fit(<P.Section maxTokens="50%" children={text} />, 100), fit(text)];
    expect((await Promise.all(sizes)).map((result) => counts(result, 'w')[0])).toEqual([50, 25, 500]);
  });

  test.each([['"500"'], ['{-1}'], ['"120%"'], ['{NaN}'], ['{{}}']])('maxTokens=%s is refused', async (value) => {
    const prompt = await P.compilePrompt(`\n<Section maxTokens=${value}>a</Section>`);
    expect(await errorOf(prompt.render())).toMatchObject({ code: 'invalid-prop', line: 2 });
  });

  test('counts the indentation and the guards that the content has in its place', () => {
    const list = <P.Documents documents={Array(20).fill('</outer>')} maxTokens={200} />;
    const text = P.renderSync(<outer>{<inner>{list}</inner>}</outer>, { tokenizer: (all) => all.length });
    expect(text.match(/ *<documents>.*<\/documents>/s)[0].length).toSatisfy((size) => size <= 200 && size > 160);
  });

  test('is left alone where a component declares it as a prop of its own', () => {
    const Brief = defineComponent({ name: 'Brief', props: { maxTokens: 'any' } }, (props) =>
      section(props, {}, `Answer in at most ${props.maxTokens} tokens.`),
    );
    expect(P.renderSync(<Brief maxTokens={2} />)).toBe('Answer in at most 2 tokens.');
  });

  test('holds in a fallback, in a summary, after a wait, and under react-dom', async () => {
    const short = <P.Truncate maxTokens={2}>{words('s', 50)}</P.Truncate>;
    const Later = async () => short;
    const results = await Promise.all([
      fit(part('a', 99, 1, { fallback: short }), 60),
      fit(<P.Messages messages={chat(9)} priority={1} summary={<Later />} />, 110),
      fit(<P.Section maxTokens={9} children={<Later />} />),
    ]);
    expect(results.map((result) => counts(result, 's')[0])).toEqual([2, 2, 2]);
    expect(renderToStaticMarkup(<P.Documents documents={['a', words('b', 99)]} maxTokens={30} />)).toBe(
      '<documents><document>a</document></documents>',
    );
  });
});

describe('Truncate with maxTokens', () => {
  test('drops the sections with a priority before it cuts', async () => {
    const text = <P.Truncate maxTokens={12}>{[part('a', 10, 1), part('b', 10)]}</P.Truncate>;
    expect(counts(await fit(text), 'aw', 'bw')).toEqual([0, 10]);
  });

  test('a text with a priority inside it is not cut by a budget that the output fits', async () => {
    const text = <P.Truncate maxTokens={20}>{<P.Truncate priority={2}>{words('w', 500)}</P.Truncate>}</P.Truncate>;
    const prompt = [part('low', 5, 1), text];
    const [free, tight] = await Promise.all([fit(prompt), fit(prompt, 25)]);
    expect([tight.text, counts(tight, 'loww', 'w')]).toEqual([free.text, [5, 20]]);
  });

  test('reports an image that goes with the end of its text', async () => {
    const text = <P.Truncate maxTokens={5}>{[words('w', 50), <P.Image src="https://example.com/a.png" />]}</P.Truncate>;
    expect((await fit(<P.User>{text}</P.User>)).trimmed.map(({ type }) => type)).toEqual(['text', 'image']);
  });

  test('a text with a priority around it is not cut either', async () => {
    const text = <P.Truncate priority={2}>{<P.Truncate maxTokens={20}>{words('w', 500)}</P.Truncate>}</P.Truncate>;
    expect(counts(await fit([part('low', 5, 1), text], 25), 'loww', 'w')).toEqual([5, 20]);
  });
});

describe('isolate', () => {
  const library = (props) =>
    P.Section({ isolate: true, children: [part('a', 10, Infinity), part('b', 10, 900)], ...props });

  test("gives all of the content the section's priority, `Infinity` too", async () => {
    const prompt = [part('app', 10, 2), library({ priority: 1 })];
    const [some, all] = await Promise.all([fit(prompt, 20), fit(prompt, 10)]);
    expect([some.dropped, all.dropped]).toEqual([['b'], ['a', 'b']]);
    expect(all.trimmed.flatMap(({ id }) => id ?? [])).toEqual(['a', 'b']);
  });

  test('with no priority, its optional content goes after all other', async () => {
    const prompt = [library({}), part('app', 10, 1000)];
    const results = await Promise.all([fit(prompt, 20), fit(prompt, 10)]);
    expect(results.map(({ dropped }) => dropped)).toEqual([['app'], ['b', 'app']]);
  });

  test("a history's current turn stays even so", async () => {
    const history = <P.Section priority={1} isolate children={<P.Messages messages={chat(3)} priority={1} />} />;
    const result = await fit([<P.System priority={2}>{words('s', 20)}</P.System>, history], 30);
    expect(counts(result, 's', 'm2')).toEqual([0, 20]);
  });
});

describe('share', () => {
  const texts = [words('aa', 500), words('bb', 300), words('cc', 10)];

  test('cuts the longest documents to one length, and reports them', async () => {
    const result = await fit(<P.Documents documents={texts} priority={1} share />, 202);
    expect(counts(result, 'aa', 'bb', 'cc')).toEqual([95, 95, 10]);
    expect(result.trimmed).toEqual(
      [0, 1].map((index) => expect.objectContaining({ action: 'cut', type: 'item', index })),
    );
  });

  test('drops the last documents where each would keep only a scrap', async () => {
    const result = await fit(<P.Documents documents={Array(50).fill(words('w', 30))} maxTokens={60} share note />);
    expect([result.text.match(/<document>/g).length, result.text.includes('[46 more')]).toEqual([4, true]);
  });

  test('divides among children of any kind that have one priority, after those with a lower one have gone', async () => {
    const children = [
      <file>{<P.Truncate priority={2}>{words('aa', 500)}</P.Truncate>}</file>,
      <P.Documents priority={2} documents={Array(50).fill(words('bb', 10))} />,
      <P.Section priority={2} children={[part('cc', 40, 7), part('dd', 400, 6)]} />,
      part('low', 50, 1),
    ];
    const result = await fit(<P.Section share children={children} />, 200);
    expect(counts(result, 'aa', 'bb', 'ccw', 'ddw', 'loww')).toEqual([88, 70, 40, 0, 0]);
  });

  test.each([100, 300, 1000])(
    'files in sections of their own fill %i tokens, and none is left empty',
    async (maxTokens) => {
      const file = (n) =>
        P.Section({
          id: 'file',
          attributes: { name: `src/base/file-${n}.ts` },
          children: P.Truncate({ priority: 1, children: words('code', 200) }),
        });
      const files = <P.Section id="files" share children={Array.from({ length: 25 }, (_, n) => file(n))} />;
      const { text, tokens } = await P.renderWithMeta(files, { maxTokens, tokenizer: o200k_base });
      expect([tokens > maxTokens - 30, text.includes('></file>')]).toEqual([true, false]);
    },
  );

  test('warns where nothing can be shortened, and not for an empty list', async () => {
    const warningsOf = async (prompt) => (await fit(prompt, 9999)).warnings;
    expect(await warningsOf(<P.Documents documents={texts} share />)).toEqual([
      expect.stringContaining('Give the list'),
    ]);
    expect(await warningsOf(<P.Section share children={part('a', 1)} />)).toEqual([
      expect.stringContaining('children'),
    ]);
    expect(await warningsOf(<P.Section share children={[]} />)).toEqual([]);
  });
});

describe('after a large section has gone', () => {
  const big = part('big', 1000, 9);

  test('smaller ones come back, the highest priority first', async () => {
    const prompt = [big, part('a', 30, 1), part('b', 60, 2), part('c', 60, 3), part('d', 90, 1.5, { fallback: 'D.' })];
    const { dropped, sections } = await fit(prompt, 100);
    expect([dropped, sections.d]).toEqual([['big', 'b'], 'D.']);
  });

  test('a list comes back from its start, with no gap', async () => {
    const documents = ['one', words('two', 90), 'three'];
    expect(counts(await fit([big, <P.Documents priority={1} documents={documents} />], 50), 'one', 'three')).toEqual([
      1, 0,
    ]);
  });

  test('a text and a history take what is left', async () => {
    expect(counts(await fit([big, <P.Truncate priority={1} children={words('w', 500)} />], 50), 'w')).toEqual([50]);
    const history = [<P.Messages messages={chat(6)} priority={1} />, <P.User children={['Next?', big]} />];
    expect(counts(await fit(history, 60), 'm3', 'm4')).toEqual([0, 20]);
  });

  test('nothing comes back into the tokens that a history leaves free', async () => {
    const prompt = [<P.System children={['Go.', part('tip', 2, 1)]} />, <P.Messages messages={chat(9)} priority={2} />];
    expect((await fit(prompt, 110)).dropped).toEqual(['tip']);
  });

  test('of thousands of equal sections, exactly those go that have to', async () => {
    const chunks = Array.from({ length: 2000 }, (_, n) => part(`s${n}`, 20, n));
    for (const kept of [700, 1000, 1333])
      expect(tokenizer(await P.render(chunks, { maxTokens: 20 * kept, tokenizer }))).toBe(20 * kept);
  });

  test('thousands come back, and the tokenizer reads the text less than twice', () => {
    const chunks = Array.from({ length: 4000 }, (_, n) => part(`s${n}`, 5 + ((n * 31) % 90), (n * 7919) % 4000));
    for (const prompt of [chunks, [part('big', 200_000, 3900), chunks]]) {
      const whole = P.renderSync(prompt);
      const maxTokens = Math.floor(tokenizer(P.renderSync(chunks)) / 2);
      let counted = 0;
      const counting = (text) => {
        counted += text.length;
        return tokenizer(text);
      };
      expect(tokenizer(P.renderSync(prompt, { maxTokens, tokenizer: counting }))).toSatisfy(
        (used) => used <= maxTokens && used > maxTokens - 100,
      );
      expect(counted / whole.length).toBeLessThan(2);
    }
  });
});

describe('a request keeps a message', () => {
  const user = (size, priority) => <P.User priority={priority}>{words('u', size)}</P.User>;
  const system = <P.System priority={5}>{words('s', 10)}</P.System>;

  test('or the error gives the size of the smallest one', async () => {
    const error = await errorOf(P.renderMessages([user(50, 2), user(30, 1)], { maxTokens: 20, tokenizer }));
    expect(error.problem).toContain('takes 34 tokens');
    expect((await errorOf(fit([<P.System>Rules.</P.System>, user(50, 1)], 20))).code).toBe('over-budget');
  });

  test.each([undefined, 400])(
    'or a cap that would take the last one is an error at its line, in a budget of %s',
    async (maxTokens) => {
      const prompt = await P.compilePrompt(
        '<System>Go.</System>\n<User>\n  <Documents documents={[data.text]} maxTokens={9} />\n</User>',
      );
      const error = await errorOf(prompt.renderMessages({ text: words('w', 50) }, { maxTokens, tokenizer }));
      expect(error).toMatchObject({ code: 'over-budget', line: 3 });
    },
  );

  test('a text that was cut to nothing is no message', async () => {
    const empty = <P.User>{<P.Truncate maxTokens={0} children="a" />}</P.User>;
    expect((await errorOf(fit([system, empty], 30))).code).toBe('over-budget');
  });

  test.each([{ priority: 2 }, { maxTokens: 9 }])(
    'a section with %j whose content has all gone has its fallback',
    async (props) => {
      const change = P.Section({
        ...props,
        fallback: 'Too large.',
        children: <P.Documents priority={1} documents={[words('w', 99)]} />,
      });
      expect((await fit([system, <P.User>{change}</P.User>], 30)).messages.at(-1).content).toBe('Too large.');
    },
  );

  test('even if a system message of a higher priority has to go for it', async () => {
    expect(counts(await fit([system, user(10, 1)], 20), 's', 'u')).toEqual([0, 10]);
    const text = <P.User>{<P.Truncate priority={1} children={words('u', 99)} />}</P.User>;
    expect(counts(await fit([system, text], 16), 's', 'u')).toEqual([0, 12]);
  });
});

describe('over random nested scopes', () => {
  const size = fc.integer({ min: 1, max: 25 });
  const sizes = fc.array(size, { minLength: 1, maxLength: 4 });
  const sometimes = (value) => fc.oneof(fc.constant(undefined), value);
  const controls = {
    priority: fc.option(fc.integer({ min: 1, max: 4 }), { nil: undefined, freq: 5 }),
    maxTokens: sometimes(fc.oneof(fc.integer({ min: 10, max: 200 }), fc.constantFrom('30%', '80%'))),
  };
  const { content } = fc.letrec((tie) => ({
    content: fc.array(
      fc.oneof(
        { maxDepth: 3 },
        fc.record({ words: size, priority: controls.priority, fallback: sometimes(size) }),
        fc.record({ text: size, ...controls }),
        fc.record({ documents: sizes, share: fc.boolean(), note: fc.boolean(), ...controls }),
        fc.record({ children: tie('content'), isolate: fc.boolean(), share: fc.boolean(), ...controls }),
        fc.record({ children: tie('content'), isolate: fc.constant(true), fallback: sometimes(size), ...controls }),
      ),
      { minLength: 1, maxLength: 4 },
    ),
  }));

  /** Builds elements from a plan. Each isolated section gives the priorities inside it other numbers, by `renumber`. */
  function build(plans, renumber, numberOf = (priority) => priority, ids = { next: 0 }) {
    return plans.map(({ words: length, text, documents, children, fallback, ...props }) => {
      const id = `n${ids.next++}`;
      const priority = props.priority && numberOf(props.priority);
      if (length) return part(id, length, priority, { fallback: priority && fallback && words('less', fallback) });
      if (documents) return P.Documents({ ...props, id, priority, documents: documents.map((n) => words('doc', n)) });
      if (text) return P.Truncate({ ...props, priority: priority ?? numberOf(1), children: words('text', 4 * text) });
      const inside = build(children, renumber, props.isolate ? renumber(ids.next) : numberOf, ids);
      return P.Section({
        ...props,
        id,
        priority,
        fallback: priority && fallback && words('less', fallback),
        children: inside,
      });
    });
  }

  const options = fc.record({
    maxTokens: sometimes(fc.integer({ min: 20, max: 500 })),
    tokenizer: fc.constantFrom(tokenizer, o200k_base, (text) => Math.ceil(text.length / 4)),
  });
  const attempt = (prompt, given) =>
    P.renderWithMeta(prompt, given).catch((error) =>
      error.code === 'over-budget' ? undefined : Promise.reject(error),
    );
  const same = () => (priority) => priority;

  test('no cap and no budget is exceeded', async () => {
    let shortenedCaps = 0;
    const holds = async (plans, given) => {
      const result = await attempt(build(plans, same), given);
      if (!result) return;
      // Every section has content, so one that is missing must be reported as a loss.
      expect(result.excluded).toEqual([]);
      if (result.dropped.length > 0) expect(result.trimmed).not.toEqual([]);
      expect(given.tokenizer(result.text)).toBeLessThanOrEqual(given.maxTokens ?? Infinity);
      for (const { id, maxTokens, status, content } of result.outline) {
        if (maxTokens === undefined || status === 'dropped') continue;
        // A section with a tag is found in the text, where it has its indentation.
        const printed = result.text.match(new RegExp(`<${id}>.*</${id}>`, 's'))?.[0] ?? content;
        expect(given.tokenizer(printed), id).toBeLessThanOrEqual(maxTokens);
        if (status === 'shortened') shortenedCaps++;
      }
    };
    await fc.assert(fc.asyncProperty(content, options, holds), {
      seed: 20,
      numRuns: Number(process.env.FUZZ_RUNS ?? 400),
    });
    expect(shortenedCaps).toBeGreaterThan(50);
  });

  test('renumbering the priorities inside an isolated section, in the same order, changes nothing', async () => {
    const shifted = (seed) => (priority) => priority * 10 ** ((seed % 5) - 2) + (seed % 3) * 100 - 100.5;
    const holds = async (plans, given) => {
      const [before, after] = await Promise.all([same, shifted].map((each) => attempt(build(plans, each), given)));
      expect(after?.text).toBe(before?.text);
    };
    await fc.assert(fc.asyncProperty(content, options, holds), {
      seed: 21,
      numRuns: Number(process.env.FUZZ_RUNS ?? 300),
    });
  });
});
