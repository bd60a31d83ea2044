import { compilePrompt, render, Section } from 'promptree';
import { createContext, use, useContext, useId } from 'react';
import { expect, onTestFinished, test } from 'vitest';
import { sleep } from '../support/prompts.js';

const User = createContext('nobody');
const Name = () => useContext(User);
const Slow = async ({ ms, children }) => sleep(ms, children);
const Used = ({ promise }) => `${use(promise)} ${useContext(User)} ${useId()}`;

test('1,000 renders at once never mix their data, context or options', async () => {
  const source =
    '<As value={data.n}><Slow ms={data.n % 7}><Name /> <Used promise={data.later} /></Slow></As>\n<Section id="fixed">same</Section>';
  const prompt = await compilePrompt(source, { components: { As: User, Name, Slow, Used } });
  const renderOne = (n) => prompt.render({ n, later: sleep((n * 3) % 11, -n) }, { format: n % 2 ? 'xml' : 'text' });
  const id = /\S+$/m.exec(await renderOne(1))[0];
  const numbers = Array.from({ length: 1000 }, (_, n) => n + 1);
  expect(await Promise.all(numbers.map(renderOne))).toEqual(
    numbers.map((n) => `${n} ${-n} ${n} ${id}\n${n % 2 ? '<fixed>same</fixed>' : '\nsame'}`),
  );
});

test('a throw or an abort leaves no unhandled rejection, and does not harm the next render', async () => {
  const unhandled = [];
  const note = (reason) => unhandled.push(reason);
  process.on('unhandledRejection', note);
  onTestFinished(() => process.off('unhandledRejection', note));
  const Late = async () => {
    await sleep(5);
    throw new Error('late');
  };
  const Now = () => {
    throw new Error('now');
  };
  const within = (...children) => <User value="left over">{Section({ id: 'a', children })}</User>;
  await expect(render(within(<Late />, <Now />, Late()))).rejects.toThrow('now');
  await expect(render(within(<Late />, <Late />, <Used promise={Late()} />))).rejects.toThrow('late');
  const controller = new AbortController();
  const aborted = render(within(<Late />, new Promise(() => {})), { signal: controller.signal });
  controller.abort(new Error('stop'));
  await expect(aborted).rejects.toThrow('stop');
  await sleep(30);
  expect(unhandled).toEqual([]);
  expect(await render(<Name />)).toBe('nobody');
});
