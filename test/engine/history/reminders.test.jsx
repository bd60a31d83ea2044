import fc from 'fast-check';
import * as P from 'promptree';
import { describe, expect, test } from 'vitest';
import { words } from '../../support/conversations.js';
import { errorOf } from '../../support/prompts.js';
import { assistant, call, chatter, compacted, fit, result, shape, shapeOf, user } from './agent-history.jsx';

const BUDGET = 2000;
const text = (value) => ({ type: 'text', text: value });

describe('text that is stored with results', () => {
  const loop = (textsAt) => [
    user('task'),
    ...Array.from({ length: 30 }, (_, n) => [
      chatter(1, `r${n}_`)[0],
      user([result(`r${n}_0`, 'ok'), ...textsAt(n).map(text)]),
    ]).flat(),
  ];
  const tagged = (n) => `<environment_details>\nThese-files-are-open: ${'f'.repeat(1 + n)}</environment_details>`;

  test.each([
    ['opens alike at every step', (n) => [tagged(n)]],
    ['recurs with other numbers', (n) => [`Step ${n} of 30.`]],
    ['has several such parts', (n) => [...(n % 2 ? ['Update your list.'] : []), tagged(n)]],
  ])('goes with its step if it %s', async (_, textsAt) => {
    const messages = loop(textsAt);
    for (let length = 21; length <= messages.length; length += 2) {
      const sent = messages.slice(0, length);
      expect(await shape(sent)).toMatch(/^task \| r\d+_0 [^|‖]*$/);
      const summary = { text: 'sum', upTo: length - 4, writtenAt: length };
      expect(shapeOf(await fit({ messages: sent, compact: true, summary }, 1000))).toMatch(/^task \[A summary/);
    }
  });

  test('stays if it is a correction, even beside a reminder or said twice', async () => {
    const typed = { 2: ['Use tabs.', tagged(2)], 5: ['Fix 1.'], 8: ['Fix 2.'] };
    const messages = loop((n) => typed[n] ?? [tagged(n)]);
    const rendered = await compacted(messages);
    expect(shapeOf(rendered)).toMatch(/^task Use tabs\. Fix 1\. ‖ Fix 2\. \| r/);
    expect(rendered.trimmed).toContainEqual({ action: 'cut', type: 'text', role: 'user', index: 6 });
  });

  test("a known reminder is also removed from a message of the user's", async () => {
    const messages = loop((n) => [tagged(n)]);
    messages.splice(11, 0, assistant('Which?'), user([text('tabs'), text(tagged(0))]), assistant('ok'), user('go'));
    expect(await shape(messages)).toMatch(/^task tabs ‖ go \| r/);
  });

  test("texts that cannot be told from corrections take no more than half of the user's share from them", async () => {
    const messages = loop((n) => [`${'abcdefghij'[n % 10].repeat(n + 1)} ${words('note', 20)}`]);
    messages.splice(3, 0, user(`tabs ${words('so', 50)}`), assistant('ok'), user('go'));
    expect(await shape(messages)).toMatch(/^task tabs (so ){50}‖ go \w+ (note ){20}.*‖/);
  });

  test('a correction outlasts older messages of the user', async () => {
    const turns = Array.from({ length: 6 }, (_, n) => [user(words(`q${n}`, 40)), ...chatter(1, `t${n}`)]).flat();
    const messages = loop((n) => ({ 2: [`Use tabs. ${words('so', 40)}`], 5: ['Thanks.'] })[n] ?? []);
    messages.splice(1, 0, assistant('ok'), ...turns, user('go'));
    expect(await shape(messages)).toMatch(/^task (?!q0).*q5.* Use tabs\./);
  });

  test('the latest correction outlasts a section of higher priority and a summary, though reminders follow it', async () => {
    const messages = loop((n) => (n === 5 ? ['Use tabs.', tagged(n)] : [tagged(n)]));
    const before = <P.Truncate priority={2}>{words('doc', 2000)}</P.Truncate>;
    expect(await shape(messages, {}, 1000, { before })).toMatch(/^(doc\W+)+task \| Use tabs\. \| r29_0/);
    const summary = { text: 'sum', upTo: 57, writtenAt: 61 };
    expect(shapeOf(await fit({ messages, compact: true, summary }, 1000))).toContain('Use tabs.');
  });

  test('such a correction is cut so that earlier steps fit, and goes before the first task does', async () => {
    const messages = loop((n) => (n === 5 ? [words('paste', 2000)] : [tagged(n)]));
    expect(await shape(messages)).toMatch(/^task .*paste\n\[… cut to save space …]\npaste.* r28_0/s);
    expect(await shape(messages, {}, 200)).toMatch(/^task r29_0/);
  });

  test('the latest reminder is cut before the first task is, but a latest text that is no reminder is never cut', async () => {
    const withLast = (last) => [user(words('task', 400)), assistant('ok'), ...loop((n) => [n < 29 ? tagged(n) : last])];
    const rendered = await compacted(withLast(`${tagged(0)} ${words('file', 2000)}`), { maxResultTokens: 5000 });
    expect([shapeOf(rendered), rendered.warnings]).toEqual([expect.stringMatching(/^(task ){400}.*cut to save/s), []]);
    expect((await errorOf(compacted(withLast(words('paste', 2000))))).code).toBe('over-budget');
  });

  test.each([
    ['a tag', (typed) => `<feedback>${typed}</feedback>`],
    ['a long opening', (typed) => `${'The-user-has-replied.'.repeat(5)}${typed}`],
  ])('stays if the harness gives each correction %s', async (_, wrap) => {
    const typed = { 2: [wrap('tabs')], 5: [wrap('no-vendor')], 8: [wrap('rust')], 11: [wrap('tests')] };
    const sent = await shape(loop((n) => typed[n] ?? []));
    for (const [correction] of Object.values(typed)) expect(sent).toContain(correction);
  });

  test('an old reminder is removed before any result is cleared, and the latest one stays', async () => {
    const reminded = (n) => [
      assistant([call(`r${n}`)]),
      user([result(`r${n}`, words('x', 40)), text(`${words('remember', 100)} ${n}`)]),
    ];
    const rendered = await compacted([user('task'), ...[0, 1, 2, 3].flatMap(reminded)], {}, 600);
    expect(shapeOf(rendered)).toMatch(/^task r0 r1 r2 r3 (remember )+3$/);
    expect(rendered.trimmed).toEqual(
      [2, 4, 6].map((index) => ({ action: 'dropped', type: 'text', role: 'user', index })),
    );
  });
});

describe('`reminders`', () => {
  const settings = { reminders: ['<env>', '[ERROR]'] };
  /** In Chat Completions, a text cannot be stored with a result, so each reminder is a message of its own. */
  const messages = [user('task'), assistant('ok'), user('Use tabs.')];
  for (let n = 0; n < 30; n++) {
    messages.push(...chatter(1, `r${n}_`), user(`<env>${words(`file${n}`, 30)}</env>`));
    if (n % 7 === 3) messages.push(assistant('Hm.'), user('\n[ERROR] Use a tool.'));
  }

  test('a message that holds only reminders starts no turn, and the latest of each kind stays', async () => {
    expect(await shape(messages)).not.toContain('Use tabs.');
    expect(await shape(messages, settings)).toMatch(/^task \| Use tabs\. \n\[ERROR] Use a tool\. ‖ r28_0 <env>file28/);
  });

  test('two replies of the model never come to stand together', async () => {
    const nagged = Array.from({ length: 12 }, () => [assistant(words('hm', 20)), user(`[ERROR] ${words('no', 90)}`)]);
    const { messages: sent } = await compacted([user('task'), ...nagged.flat()], settings);
    expect(sent.map(({ role }) => role).join()).toMatch(/^user(,user)?(,assistant,user){3,}$/);
  });

  test('with an empty list, no text is taken for a reminder', async () => {
    const reminded = (n) => [
      chatter(1, `r${n}_`)[0],
      user([result(`r${n}_0`, 'ok'), { type: 'text', text: 'Again.' }]),
    ];
    const history = [user('task'), ...Array.from({ length: 12 }, (_, n) => reminded(n)).flat()];
    expect(await shape(history)).toMatch(/^task \| r/);
    expect(await shape(history, { reminders: [] })).toMatch(/^task Again\. Again\./);
  });
});

/** What follows one of the model's replies: the size of a result, if it made a call, and the texts after that. */
const answer = fc.record({
  size: fc.option(fc.integer({ min: 1, max: 200 }), { freq: 6 }),
  hasEnv: fc.integer({ min: 0, max: 9 }).map((n) => n > 0),
  hasNag: fc.boolean(),
  hasCorrection: fc.integer({ min: 0, max: 9 }).map((n) => n === 0),
});

/** The stored messages of one step. With `isApart`, its texts are stored in a message of their own. */
function stepOf({ size, hasEnv, hasNag, hasCorrection }, n, isApart) {
  const texts = [
    (hasCorrection || size === null) && `typed-${'xyz'[n % 3].repeat(n + 1)}.`,
    hasNag && `[nag] ${words('todo', 10)}`,
    hasEnv && `<environment_details>These-files-are-open: ${words(`f${'i'.repeat(n)}`, 30)}`,
  ].flatMap((value) => (value ? text(value) : []));
  if (size === null) return [assistant(words('hm', 60)), user(texts)];
  const answered = result(`c${n}`, words('x', size));
  const after = isApart && texts.length > 0 ? [user([answered]), user(texts)] : [user([answered, ...texts])];
  return [assistant([text(words('hm', 60)), call(`c${n}`)]), ...after];
}

test.each([
  ['found by repetition', undefined, false],
  ['named, and stored with results', ['<environment_details>', '[nag]'], false],
  ['named, and stored apart', ['<environment_details>', '[nag]'], true],
])(
  'with reminders that are %s, a request only appends until it is full, and keeps each correction',
  async (_, reminders, isApart) => {
    const holds = async (answers) => {
      const messages = [user('task')];
      let previous = { messages: [], tokens: 0 };
      for (const [n, one] of answers.entries()) {
        const added = stepOf(one, n, isApart);
        messages.push(...added);
        const rendered = await fit({ messages, compact: { reminders, userShare: 0.5 } }, BUDGET);
        const start = rendered.messages.slice(0, previous.messages.length);
        // No step takes more than 350 tokens.
        if (previous.tokens + 350 < BUDGET) expect(start).toEqual(previous.messages);
        const sent = JSON.stringify(rendered.messages);
        expect(sent.match(/typed-\w+/g)).toEqual(JSON.stringify(messages).match(/typed-\w+/g));
        for (const part of added.at(-1).content) expect(sent).toContain(part.text ?? part.content);
        previous = rendered;
      }
    };
    await fc.assert(fc.asyncProperty(fc.array(answer, { minLength: 25, maxLength: 30 }), holds), {
      seed: 1,
      numRuns: 8,
    });
  },
);
