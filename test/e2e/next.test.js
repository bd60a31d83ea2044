import { once } from 'node:events';
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { sampleTexts } from '../plugins/sample.js';
import { launchBrowser } from '../support/browser.js';
import { copyTracked, question, reply } from './example.js';
import { nextFiles } from './next-app.js';
import { attempt, createProject } from './project.js';
import { freePort, startServer } from './server.js';

// The application is a workspace under a folder named `prompts`, which must not make prompts of its pages.
const app = 'prompts/site';
const project = createProject({ workspaces: [app] });
const cwd = join(project.folder, app);
const write = (files) =>
  project.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`${app}/${name}`, text])));
const env = { NEXT_TELEMETRY_DISABLED: '1', NEXT_IGNORE_INCORRECT_LOCKFILE: '1', NO_COLOR: '1' };

/** `next dev` asks the registry for its newest version, and has no setting against it. */
const registry = createServer((_, response) => response.writeHead(404).end());

beforeAll(async () => {
  copyTracked('examples/next', cwd);
  rmSync(join(cwd, '.npmrc'));
  project.install('--workspace', app, `promptree@file:${inject('tarball')}`, '@next/mdx@16', '@mdx-js/loader@3');
  await once(registry.listen(0, '127.0.0.1'), 'listening');
  env.npm_config_registry = `http://127.0.0.1:${registry.address().port}/`;
});
afterAll(() => {
  registry.close();
  project.remove();
});

/** The warnings in Next.js's output, apart from the one that webpack gives of @next/mdx's loader. */
const warningsIn = (output) => output.replace(/<w>.*@next\/mdx.*\n.*/g, '').match(/.*(⚠|<w>|warn).*/gi) ?? [];

const text = 'a < b & "ü"';
const query = `?${new URLSearchParams({ text })}`;
const ways = {
  inline: `<purpose>Inline given ${text}</purpose>`,
  imported: `<purpose>Imported part word ${text}</purpose>`,
  sibling: 'From another workspace, in <5 words.',
  file: `<purpose>Read typed plain given ${text}</purpose>`,
  libraries: ['<div>\n  <p>a</p>\n</div>\n', expect.stringContaining('a:\n  - 1')],
  samples: sampleTexts,
};
const decoded = (result) => JSON.parse(Buffer.from(result, 'base64url'));

/** What must hold in development and in production alike. */
function testServing(running) {
  const get = async (path) => {
    const { status, text } = await running.server.get(path);
    expect(status, running.server.output()).toBe(200);
    return text;
  };

  test("the example's route and page", async () => {
    expect(await get(`/api/prompts/reply?${new URLSearchParams({ question })}`)).toBe(reply);
    expect(await get('/api/prompts/summary?text=Hi')).toMatch(/\n<article>Hi<\/article>$/);
    expect(await running.server.get('/api/prompts/reply')).toEqual({
      status: 400,
      text: expect.stringMatching(/question/),
    });
    expect((await running.server.get('/api/prompts/other')).status).toBe(404);
    expect(await get('/')).toContain('&lt;user-input&gt;Do you fit tubeless tyres?&lt;/user-input&gt;');
  });

  test.each(['/handler', '/api/handler'])('the route handler %s', async (path) => {
    expect(JSON.parse(await get(path + query))).toEqual(ways);
  });

  test('a server component, a client component and a server action', async () => {
    const page = await get(`/component${query}`);
    expect(decoded(/data-result="(.*?)"/.exec(page)[1])).toEqual(ways);
    expect(page).toContain('<output>Grüße, client 🚲\nagain</output>');
    // The form is posted as a browser without JavaScript would.
    const body = new FormData();
    body.set(/name="(\$ACTION_ID_\w+)"/.exec(page)[1], '');
    body.set('text', text);
    const { origin } = running.server;
    const response = await fetch(`${origin}/component`, {
      method: 'POST',
      body,
      headers: { origin },
      redirect: 'manual',
    });
    expect(decoded(response.headers.get('location').split('result=')[1])).toEqual(ways);
  });

  test('other MDX goes to @next/mdx', async () => {
    expect(await get('/about')).toContain('<h1>An <em>ordinary</em> page</h1>');
    expect(await get('/prompts')).toContain('<h1>Our <em>prompts</em></h1>');
    expect(await get('/prompts/old')).toContain('<h1>Older <em>prompts</em></h1>');
  });

  test("a missing file's error gives its path and how to ship it", async () => {
    const message = await get('/missing');
    expect(message).toContain(`There is no file at ${join(running.folder, 'gone.mdx')}.`);
    expect(message).toMatch(/import it instead.*outputFileTracingIncludes/);
  });

  test('the server has printed no warning', () => {
    expect(warningsIn(running.server.output())).toEqual([]);
  });
}

describe.each(['turbopack', 'webpack'])('with %s', (bundler) => {
  const reset = () => {
    rmSync(join(cwd, '.next'), { recursive: true, force: true });
    write(nextFiles);
  };

  describe('a standalone build', () => {
    // Away from the project, so that it can use nothing but what it shipped.
    const deployed = createProject();
    const running = { folder: join(deployed.folder, 'standalone', app) };
    let build;
    beforeAll(async () => {
      reset();
      build = attempt('npm', ['run', 'build', '--', `--${bundler}`], cwd, env);
      expect(build.status, build.stdout + build.stderr).toBe(0);
      renameSync(join(cwd, '.next/standalone'), join(deployed.folder, 'standalone'));
      // A standalone build leaves the browser's scripts for the deployment to copy.
      renameSync(join(cwd, '.next/static'), join(running.folder, '.next/static'));
      const port = await freePort();
      const address = { PORT: `${port}`, HOSTNAME: '127.0.0.1' };
      running.server = await startServer('node', ['server.js'], {
        cwd: running.folder,
        env: { ...env, ...address },
        port,
        ready: /Ready/,
      });
    });
    afterAll(async () => {
      await running.server?.stop();
      deployed.remove();
    });

    test('prints no warning, and ships only what it needs', () => {
      // On a CI machine, Next.js says of every first build that it has no cache.
      expect(warningsIn(build.stdout + build.stderr).filter((line) => !line.includes('No build cache'))).toEqual([]);
      expect(existsSync(join(running.folder, 'not-shipped.txt'))).toBe(false);
    });

    testServing(running);

    test('a reply streams from the mock model to the page, and one that is cut off is refused', async () => {
      const browser = await launchBrowser();
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      await page.goto(`${running.server.origin}/ticket`, { waitUntil: 'networkidle' });
      await page.evaluate(() => {
        const summary = document.querySelector('article p');
        window.summaries = [];
        const record = () => window.summaries.push(summary.textContent);
        new MutationObserver(record).observe(summary, { subtree: true, childList: true, characterData: true });
      });
      const status = () => expect.poll(() => page.textContent('output'), { timeout: 30_000 });
      await page.fill('textarea', 'My parcel is late.');
      await page.click('button');
      await status().toBe('Checked');

      const summary = 'The customer needs help with a new bicycle 🚲 and wants an answer today.';
      expect(await page.locator('h1, p, li').filter({ visible: true }).allTextContents()).toEqual(
        expect.arrayContaining([
          'delivery',
          summary,
          'Find the order',
          'Ask for a photo',
          'Book a slot in the workshop',
        ]),
      );
      const summaries = await page.evaluate(() => window.summaries);
      expect(new Set(summaries).size).toBeGreaterThan(2);
      expect(summaries.filter((shown) => !summary.startsWith(shown) || !shown.isWellFormed())).toEqual([]);

      await page.route('**/api/ticket', (route) =>
        route.fulfill({ body: '<ticket>{"queue": "warranty", "summary": "A cra' }),
      );
      await page.click('button');
      await status().toMatch(/^The reply is cut off/);
    });
  });

  describe('next dev', () => {
    const running = { folder: cwd };
    beforeAll(async () => {
      reset();
      const port = await freePort();
      const args = ['start', '--ignore-scripts', '--', `--${bundler}`, '--hostname', '127.0.0.1', '--port', `${port}`];
      running.server = await startServer('npm', args, { cwd, env, port, ready: /Ready/ });
    });
    afterAll(() => running.server?.stop());

    testServing(running);

    const served = () =>
      expect.poll(async () => (await running.server.get(`/handler${query}`)).text, { timeout: 45_000, interval: 500 });

    test.each([
      ['prompts/imported.mdx', 'Imported', 'Edited prompt'],
      ['parts/edited.mdx', 'part', 'Edited partial'],
      ['parts/edited.json', 'word', 'Edited JSON'],
      ['files/read.mdx', 'Read', 'Edited file'],
    ])('an edit to %s shows without a restart', async (name, before, after) => {
      write({ [name]: readFileSync(join(cwd, name), 'utf8').replace(before, after) });
      await served().toContain(after);
    });

    test('a missing import is reported at its line, until the file is made', async () => {
      onTestFinished(() => rmSync(join(cwd, 'parts/new.mdx'), { force: true }));
      write({ 'prompts/imported.mdx': "Hello\n\nimport New from '../parts/new.mdx'\n\n<New />" });
      await served().not.toContain('Edited prompt');
      await expect
        .poll(running.server.output, { timeout: 30_000 })
        .toContain('prompts/imported.mdx:3:1: Cannot import');
      write({ 'parts/new.mdx': 'A new partial' });
      await served().toContain('A new partial');
    });
  });
});
