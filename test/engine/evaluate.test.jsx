import fc from 'fast-check';
import { PromptError, Purpose, render, renderSync } from 'promptree';
import * as React from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import { errorOf, sleep } from '../support/prompts.js';

const { createContext, createElement, Suspense, use, useContext } = React;
const contexts = [createContext('none0'), createContext('none1')];

describe('against react-dom/server', () => {
  class Classy extends React.Component {
    static contextType = contexts[0];
    static defaultProps = { word: 'default' };
    static getDerivedStateFromProps = (_, state) => ({ count: state.count + 1 });
    state = { count: 1 };
    render() {
      return [this.context, this.props.word, this.state.count, this.props.children];
    }
  }
  const kinds = {
    plain: ({ children }) => children,
    twice: ({ children }) => [children, children],
    reader: ({ children }) => [useContext(contexts[0]), children, use(contexts[1])],
    state({ children }) {
      const [count, setCount] = React.useState(() => 0);
      const [total, add] = React.useReducer(
        (sum, step) => sum + step,
        2,
        (start) => start * 2,
      );
      if (count < 2) {
        setCount((before) => before + 1);
        add(5);
      }
      return [count, total, children];
    },
    memoised({ children }) {
      React.useEffect(() => expect.unreachable());
      const kept = React.useRef('ref');
      const stored = React.useSyncExternalStore(
        () => {},
        () => 'client',
        () => 'server',
      );
      const callback = React.useCallback(() => 'callback', []);
      return [
        React.useMemo(() => 'memo', []),
        kept.current,
        stored,
        callback(),
        React.useDeferredValue('late'),
        children,
      ];
    },
    memo: React.memo(({ children }) => ['m', children]),
    forward: React.forwardRef(({ children }, ref) => [String(ref), children]),
    Classy,
    fragment: React.Fragment,
    suspense: Suspense,
    strict: React.StrictMode,
    tag: 'span',
  };
  const { tree } = fc.letrec((tie) => {
    const children = fc.array(tie('tree'), { maxLength: 3 });
    const word = fc.stringMatching(/^[a-z]{1,4}$/);
    return {
      tree: fc.oneof(
        { maxDepth: 5, depthSize: 'large' },
        fc.oneof(word, fc.nat(9), fc.constantFrom(null, undefined, true, false)),
        fc
          .tuple(fc.constantFrom(...Object.values(kinds)), children)
          .map(([type, all]) => createElement(type, null, ...all)),
        fc
          .tuple(fc.constantFrom(...contexts), word, children)
          .map(([context, value, all]) => createElement(context.Provider, { value }, ...all)),
        fc
          .tuple(fc.constantFrom(...contexts), tie('tree'))
          .map(([context, child]) => createElement(context.Consumer, null, (value) => [value, child])),
        children.map((all) => new Set(all)),
      ),
    };
  });

  test('generated trees with context and hooks give the same text', ({ onTestFinished }) => {
    const { error } = console;
    console.error = () => {}; // react-dom asks for keys.
    onTestFinished(() => Object.assign(console, { error }));
    const textOf = (markup) => markup.replace(/<[^>]*>|\s/g, '');
    fc.assert(
      fc.property(tree, (node) => {
        expect(textOf(renderSync(node))).toBe(textOf(renderToStaticMarkup(node)));
      }),
      { seed: 3, numRuns: 500 },
    );
  });
});

describe('waiting', () => {
  test('async siblings run side by side, and print in order', async () => {
    const { promise, resolve } = deferred();
    const First = async () => promise;
    const Second = async () => {
      resolve('a');
      return 'b';
    };
    expect(
      await render(
        <>
          <First />
          <Second />
        </>,
      ),
    ).toBe('ab');
  });

  test('lazy, use and thrown promises wait, and never show a fallback', async () => {
    const Lazy = React.lazy(() => sleep(1, { default: ({ x }) => x }));
    const Using = () => [use(sleep(1, 'b')), use(sleep(1, 'c')), useContext(contexts[0])];
    let ready;
    const Throwing = () => {
      if (!ready) throw sleep(1).then(() => (ready = 'e'));
      return ready;
    };
    const Tone = contexts[0];
    expect(
      await render(
        <Suspense fallback="wait">
          <Tone value="d">
            <Lazy x="a" />
            <Using />
            <Throwing />
          </Tone>
        </Suspense>,
      ),
    ).toBe('abcde');
  });

  test('a component that catches what `use` throws still waits', async () => {
    const promise = sleep(1, 'value');
    const Careless = () => {
      try {
        return use(promise);
      } catch {
        return 'caught';
      }
    };
    expect(await render(<Careless />)).toBe('value');
  });

  test('renderSync names the async component', async () => {
    const Search = async () => 'x';
    const error = await errorOf(() =>
      renderSync(
        <Purpose>
          <Search />
        </Purpose>,
      ),
    );
    expect(error).toBeInstanceOf(PromptError);
    expect(error).toMatchObject({ code: 'async-in-sync', components: ['Purpose', 'Search'] });
  });

  test('a rejection inside Suspense fails the render', async () => {
    const Failing = async () => Promise.reject(new Error('down'));
    expect(
      await errorOf(
        render(
          <Suspense fallback="x">
            <Failing />
          </Suspense>,
        ),
      ),
    ).toMatchObject({ code: 'threw', problem: 'down' });
  });

  test('a signal rejects with its reason, and nothing more is evaluated', async () => {
    const controller = new AbortController();
    const { promise, resolve } = deferred();
    let calls = 0;
    const Later = () => calls++;
    const Slow = () => promise;
    const rendering = render(<Slow />, { signal: controller.signal });
    controller.abort();
    expect((await errorOf(rendering)).name).toBe('AbortError');
    resolve(<Later />);
    await sleep(1);
    expect((await errorOf(render(<Later />, { signal: controller.signal }))).name).toBe('AbortError');
    expect(calls).toBe(0);
  });

  test("a framework's control-flow error passes through untouched", async () => {
    const redirect = Object.assign(new Error('NEXT_REDIRECT'), { digest: 'NEXT_REDIRECT' });
    const Redirect = async () => Promise.reject(redirect);
    expect(await errorOf(render(<Redirect />))).toBe(redirect);
  });
});

describe('hooks', () => {
  test('a render inside a component leaves the outer hooks working', () => {
    const Inner = () => useContext(contexts[0]);
    const Outer = () => [React.useState('a')[0], renderSync(<Inner />), useContext(contexts[0])];
    const tree = createElement(contexts[0], { value: 'outer' }, <Outer />);
    expect(renderSync(tree)).toBe('anone0outer');
    expect(renderToStaticMarkup(tree)).toBe('anone0outer');
  });

  test('useId is unique in a render, and the same in the next', () => {
    const Id = () => `${React.useId()} `;
    const ids = renderSync(
      <>
        <Id />
        <Id />
      </>,
    );
    expect(new Set(ids.trim().split(' ')).size).toBe(2);
    expect(
      renderSync(
        <>
          <Id />
          <Id />
        </>,
      ),
    ).toBe(ids);
  });

  test('state that never settles is an error', async () => {
    const Restless = () => React.useState(0)[1](1);
    expect((await errorOf(() => renderSync(<Restless />))).message).toMatch(
      '<Restless> sets its state on every render',
    );
  });

  test('an element with no type says what to check', async () => {
    expect((await errorOf(() => renderSync({ ...(<a />), type: undefined }))).code).toBe('unknown-component');
  });
});

function deferred() {
  let resolve;
  const promise = new Promise((given) => {
    resolve = given;
  });
  return { promise, resolve };
}
