import type { IncomingMessage } from 'node:http';
import { FORMATS } from '../../model/options/formats.js';
import { checkField, type FieldSchema } from '../../model/schema/fields-schema.js';
import { listIssues } from '../../model/schema/standard-schema.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { REQUESTS } from '../../providers/by-name.js';
import type { Api } from './protocol.js';

/** Why a request is not served. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** The most bytes that a request's body may hold. */
const MAX_BODY_SIZE = 16 * 2 ** 20;

const TEXT: FieldSchema = { type: 'string' };
const DATA = { case: TEXT, data: TEXT };
const SUBJECT: Record<string, FieldSchema> = {
  ...DATA,
  file: TEXT,
  format: { type: 'string', enum: Object.keys(FORMATS) },
  maxTokens: { type: 'integer' },
};
const record = (properties: Record<string, FieldSchema>, ...required: string[]): FieldSchema => ({
  type: 'object',
  properties,
  required,
});

/** What each question must look like. */
export const QUESTIONS: Record<keyof Api, FieldSchema> = {
  render: record(
    {
      ...SUBJECT,
      view: { type: 'string', enum: ['text', 'messages', 'diff', ...Object.keys(REQUESTS)] },
      against: record(DATA, 'case'),
    },
    'file',
    'case',
    'format',
    'view',
  ),
  sizes: record(SUBJECT, 'file', 'case', 'format'),
  data: record(SUBJECT, 'file', 'case'),
  source: record({ file: TEXT, line: { type: 'integer' } }, 'file', 'line'),
};

/**
 * Refuses a request that another site made the browser send, directly or by pointing its own name at loopback.
 * Any port is allowed in Host, since a tunnel may forward from another.
 */
export function checkSender({ headers: { host = '', origin } }: IncomingMessage): void {
  if (!/^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(host))
    throw new Refusal(403, 'The preview answers only at localhost or 127.0.0.1.');
  if (origin !== undefined && origin !== `http://${host}`)
    throw new Refusal(403, 'The preview answers only its own page.');
}

/** Reads a request's body as a question of the given shape. */
export async function readQuestion(request: IncomingMessage, shape: FieldSchema): Promise<unknown> {
  // A form on another site cannot send this type.
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? ''))
    throw new Refusal(415, 'Send the request as application/json.');
  const chunks: Buffer[] = [];
  let size = 0;
  // What is over the limit is read and thrown away, or the sender would see a broken connection and not the reason.
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_SIZE) chunks.push(chunk);
  }
  if (size > MAX_BODY_SIZE)
    throw new Refusal(
      413,
      `The request is larger than ${MAX_BODY_SIZE / 2 ** 20} MiB. Put the data in NAME.data.json.`,
    );
  let question: unknown;
  try {
    question = JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new Refusal(400, 'The request is not JSON.');
  }
  const issues = isPlainObject(question) ? checkField(shape, question).issues : [{ message: 'expected an object' }];
  if (issues.length) throw new Refusal(400, `The request is not valid:\n${listIssues(issues, 'request')}`);
  return question;
}
