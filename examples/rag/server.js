import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { PromptError } from 'promptree/core';
import { ask } from './ask.js';
import { UnreadableFile } from './readers/unreadable-file.js';

const MAX_MEGABYTES = 20;

const FORM = `<!doctype html>
<meta charset="utf-8">
<title>Ask your files</title>
<form method="post" action="/ask" enctype="multipart/form-data">
  <p><label>Files <input type="file" name="files" multiple required></label>
  <p><label>Question <input name="question" size="60" required></label>
  <p><label>Budget in tokens <input type="number" name="maxTokens" value="4000"></label>
  <p><label>Encoding of text that is not Unicode <input name="encoding" placeholder="windows-1252"></label>
  <p><button>Show the request</button>
</form>`;

const app = new Hono();

app.get('/', (c) => c.html(FORM));

const limit = bodyLimit({
  maxSize: MAX_MEGABYTES * 2 ** 20,
  onError: (c) => c.json({ error: `The upload is over ${MAX_MEGABYTES} MB. Send fewer or smaller files.` }, 413),
});

app.post('/ask', limit, async (c) => {
  const form = await c.req.formData().catch(() => new FormData());
  // A file field that was left empty sends a file with no name.
  const files = form.getAll('files').filter((file) => file.name);
  const question = form.get('question');
  const maxTokens = Number(form.get('maxTokens') || 4000);
  if (files.length === 0 || typeof question !== 'string' || !question.trim())
    return c.json({ error: 'Send a multipart form with a `question` and one or more `files`.' }, 400);
  if (!Number.isSafeInteger(maxTokens) || maxTokens < 1)
    return c.json({ error: '`maxTokens` must be a whole number above 0.' }, 400);
  try {
    return c.json(await ask({ question, files, maxTokens, encoding: form.get('encoding') || undefined }));
  } catch (error) {
    if (error instanceof UnreadableFile) return c.json({ error: error.message }, 422);
    // The whole message would quote the prompt's source.
    if (error instanceof PromptError && error.code === 'over-budget') return c.json({ error: error.problem }, 422);
    throw error;
  }
});

serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.env.PORT ?? 3000) }, ({ port }) =>
  console.log(`Ready on http://127.0.0.1:${port}`),
);
