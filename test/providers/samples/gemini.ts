// A sample of every field of a part in Google's SDK. types.test.js has the type checker prove that none is missing.
import {
  type Content,
  FunctionResponseScheduling,
  Language,
  MediaProcessing,
  Outcome,
  type Part,
  ToolType,
} from '@google/genai';
import type { ItemOf, None } from './complete.js';

const thoughtSignature = 'c2ln';
const inlineData = { mimeType: 'image/png', data: 'iVBORw0KGgoAAAANSUhEUg==' };

/** Each is a run of contents that can stand between two of the user's. */
export const runs = {
  thoughts: [
    {
      role: 'model',
      parts: [
        { text: 'Look it up.', thought: true },
        { text: 'At six.', thoughtSignature },
        { text: '', thoughtSignature },
        { thoughtSignature },
      ],
    },
  ],
  'calls with no ids': [
    {
      role: 'model',
      parts: [
        { functionCall: { name: 'find', args: { q: 1 } }, thoughtSignature },
        { functionCall: { name: 'find', args: { q: 2 } } },
        { functionCall: { name: 'now' } },
      ],
    },
    {
      role: 'user',
      parts: [
        { functionResponse: { name: 'now', response: { hour: 6, minute: 0 } } },
        { functionResponse: { name: 'find', response: { output: 'One.' } } },
        { functionResponse: { name: 'find', response: { error: { code: 404 } } } },
        { text: 'Be quick.' },
      ],
    },
    { role: 'model', parts: [{ text: 'At six.' }] },
  ],
  'calls with ids': [
    {
      role: 'model',
      parts: [
        { functionCall: { id: 'a', name: 'find', args: {} } },
        { functionCall: { id: 'b', name: 'draw', args: {} } },
      ],
    },
    {
      role: 'user',
      parts: [
        { functionResponse: { name: 'find', response: {}, scheduling: FunctionResponseScheduling.SILENT } },
        {
          functionResponse: {
            id: 'b',
            name: 'draw',
            response: { chart: { $ref: 'a.png' } },
            parts: [{ inlineData: { ...inlineData, displayName: 'a.png' } }],
          },
        },
      ],
    },
  ],
  code: [
    {
      role: 'model',
      parts: [
        { executableCode: { language: Language.PYTHON, code: 'print(6)' }, thoughtSignature },
        { codeExecutionResult: { outcome: Outcome.OUTCOME_OK, output: '6' } },
      ],
    },
  ],
  search: [
    {
      role: 'model',
      parts: [
        { toolCall: { id: 's', toolType: ToolType.GOOGLE_SEARCH_WEB, args: { queries: ['tides'] } }, thoughtSignature },
        { toolResponse: { id: 's', toolType: ToolType.GOOGLE_SEARCH_WEB, response: { found: 1 } }, thoughtSignature },
      ],
    },
  ],
  drawing: [
    {
      role: 'model',
      parts: [
        { inlineData, thought: true },
        { inlineData, thoughtSignature },
      ],
    },
  ],
  media: [
    { role: 'model', parts: [{ text: 'Show me.', partMetadata: { step: 1 }, speechMetadata: {} }] },
    {
      role: 'user',
      parts: [
        { inlineData, mediaResolution: { numTokens: 64 } },
        {
          fileData: { fileUri: 'https://example.com/watch' },
          videoMetadata: { fps: 1 },
          mediaProcessing: MediaProcessing.STATIC,
        },
        { audioTranscription: { text: 'Six.' } },
      ],
    },
    { role: 'model', parts: [{ text: 'I see.' }] },
  ],
} satisfies Record<string, Content[]>;

/** The fields that have a value in some member of a union. */
type FieldsOf<Sample> = Sample extends unknown
  ? { [Field in keyof Sample]-?: undefined extends Sample[Field] ? never : Field }[keyof Sample]
  : never;

export type Proof = None<Exclude<keyof Part, FieldsOf<ItemOf<typeof runs>['parts'][number]>>>;
