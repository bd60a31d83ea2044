import { parsedIfJson } from '../writing/json-values.js';
import { blameBudget } from './blame-budget.js';
import { type Block, fieldPairs, type Request } from './blocks.js';
import { commonStart, type Difference } from './compare-requests.js';

/** A difference in words. */
export interface Description {
  /** Completes the sentence "The prompt cache misses because…". */
  cause: string;
  /** The two pieces that differ, from the earlier request and from the later one. */
  pieces?: [string, string];
  fix: string;
  /** The requests whose block may have caused the difference, the likeliest first. */
  suspects: Request[];
}

/** How many characters are shown before a difference, and from the difference on. */
const [LEAD, REST] = [24, 40];

/** Says what changed at the first difference between two requests, and what the author can do about it. */
export function describe(before: Request, after: Request, difference: Difference): Description {
  const { type, index } = difference;
  const [old, now] = [before.blocks[index]!, after.blocks[index]];
  const pieces = piecesOf(old, now, type);
  const suspects = [after, before];
  const kinds = [old.kind, now?.kind];
  if (type === 'text' && /^(?:tool|schema|call|result)$/.test(old.kind) && isReordered(old.text, now!.text)) {
    const fix =
      'Keep the keys in one order. A database column of the type jsonb sorts them, so store the JSON as text.';
    return { cause: `${nameOf(old)} has the same JSON with its keys in another order`, pieces, fix, suspects };
  }
  if (type === 'text' && old.kind === 'call' && isRespelt(old.text, now!.text)) {
    const fix =
      "Store a call's arguments as the text that the model wrote. Only OpenAI's APIs and their imitations are sent that text, so the caches of Anthropic and Gemini do not miss here.";
    return { cause: `${nameOf(old)} has the same JSON with other spacing or escapes`, pieces, fix, suspects };
  }
  if (kinds.includes('tool')) {
    const fix = 'Providers read the tools first, so send the same tools in the same order with every request.';
    if (type !== 'block') return { cause: `${nameOf(old)} changed`, pieces, fix, suspects };
    const [oldNames, newNames] = [toolNames(before), toolNames(after)];
    const removed = oldNames.find((name) => !newNames.includes(name));
    const added = newNames.find((name) => !oldNames.includes(name));
    const change = removed ? `\`${removed}\` was removed` : added && `\`${added}\` was added`;
    const from = Math.max(0, index - 1);
    const list = (names: string[]): string =>
      `${from ? '…, ' : ''}${names.slice(from, from + 4).join(', ') || 'no tools'}${names.length > from + 4 ? ', …' : ''}`;
    return {
      cause: change ? `the tool ${change}` : 'the tools are in another order',
      pieces: [list(oldNames), list(newNames)],
      fix,
      suspects: suspects.filter(({ blocks }) => blocks[index]?.kind === 'tool'),
    };
  }
  if (kinds.includes('schema')) {
    const change = type !== 'block' ? 'changed' : old.kind === 'schema' ? 'was removed' : 'was added';
    return {
      cause: `the output schema ${change}`,
      pieces,
      fix: 'Providers read the output schema before the messages, so send the same schema with every request.',
      suspects: suspects.filter(({ blocks }) => blocks[index]?.kind === 'schema'),
    };
  }
  const byBudget = blameBudget(before, after, difference);
  if (byBudget) {
    const fix = 'Raise `maxTokens`, or trim less often. With `compact` or `step`, a history is trimmed in batches.';
    return { cause: `${byBudget}, which changed ${messageName(old)}`, pieces, fix, suspects: [before, after] };
  }
  const fix =
    old.kind !== 'text' || old.role === 'assistant'
      ? 'Send earlier content again exactly as it was, and add new content after it.'
      : `Move what changes ${before.marks.length ? 'after the last `cache` mark' : 'to the end of the prompt'}.`;
  const change = !now ? 'is gone' : type === 'block' ? 'was replaced' : 'changed';
  return { cause: `${type === 'fields' ? 'a field of ' : ''}${nameOf(old)} ${change}`, pieces, fix, suspects };
}

/** Names a block for a reader who has only the request in mind. */
export function nameOf(block: Block): string {
  const { kind, toolName } = block;
  if (kind === 'tool') return `the definition of the tool \`${toolName}\``;
  if (kind === 'schema') return 'the output schema';
  if (kind === 'text') return messageName(block);
  const noun = {
    call: `the call of \`${toolName}\``,
    result: `the result of \`${toolName}\``,
    reasoning: 'the reasoning',
    image: 'an image',
    file: 'a file',
  }[kind];
  return `${noun} in messages[${block.messageIndex}]`;
}

function messageName({ role, messageIndex }: Block): string {
  return `the ${role} message at messages[${messageIndex}]`;
}

function toolNames({ result }: Request): string[] {
  return result.tools?.map(({ name }) => name) ?? [];
}

function piecesOf(old: Block, now: Block | undefined, type: Difference['type']): [string, string] {
  if (!now || type === 'block') {
    const show = (block: Block): string => `${nameOf(block)}: ${excerpt(block.text, 0)}`;
    return [show(old), now ? show(now) : 'the end of the request'];
  }
  const [first, second] = type === 'fields' ? [ownFields(old, now), ownFields(now, old)] : [old.text, now.text];
  const offset = commonStart(first, second);
  const shown = (text: string): string => (type === 'fields' && !text ? 'no such field' : excerpt(text, offset));
  return [shown(first), shown(second)];
}

/** The fields in which a block differs from another. */
function ownFields(block: Block, other: Block): string {
  const shared = new Set(fieldPairs(other));
  return fieldPairs(block)
    .filter((pair) => !shared.has(pair))
    .join(', ');
}

/** The text around an offset, on one line. Characters that cannot be seen are written as escapes. */
function excerpt(text: string, offset: number): string {
  const [start, end] = [Math.max(0, offset - LEAD), offset + REST];
  const shown = text
    .slice(start, end)
    .replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '')
    .replace(/(?! )[\p{Cc}\p{Cf}\p{Cs}\p{Z}]/gu, (character) =>
      /[\n\r\t]/.test(character)
        ? JSON.stringify(character).slice(1, -1)
        : `\\u{${character.codePointAt(0)!.toString(16)}}`,
    );
  return `"${start > 0 ? '…' : ''}${shown}${end < text.length ? '…' : ''}"`;
}

function isRespelt(first: string, second: string): boolean {
  const compact = (text: string): string => JSON.stringify(parsedIfJson(text) ?? text);
  return compact(first) === compact(second);
}

function isReordered(first: string, second: string): boolean {
  const sorted = (text: string): string =>
    JSON.stringify(parsedIfJson(text), (_, value: unknown) =>
      typeof value === 'object' && value !== null && !Array.isArray(value)
        ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
        : value,
    );
  return first.length === second.length && !isRespelt(first, second) && sorted(first) === sorted(second);
}
