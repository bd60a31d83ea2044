import { PromptError } from '../../model/errors/prompt-error.js';
import type { CacheMark, MessagePart, ModelMessage, Role } from '../../model/messages/messages.js';
import type { PromptOptions } from '../../model/options/options.js';
import type { Node, PartNode, SectionNode } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { is } from '../../model/tree/walk.js';
import { disarmMessage } from './disarm-message.js';
import { CACHE, PART } from './marks.js';
import { printRoot } from './print.js';
import { createPrinter, type Printer, type Surroundings } from './printer.js';

/** A tree as chat messages. */
export interface Conversation {
  messages: ModelMessage[];
  cacheMarks: CacheMark[];
}

type Cache = SectionNode['cache'];

interface Draft extends Conversation {
  /** The parts of the last message, while more may join them. */
  open: MessagePart[] | undefined;
  /** Messages built here, whose content becomes a string if it is only text. */
  built: { role: Role; content: string | MessagePart[] }[];
}

/** Prints a tree as messages. Text outside any role is a user message at that place. */
export function printMessages(tree: Node, options: PromptOptions): Conversation {
  const draft: Draft = { messages: [], cacheMarks: [], open: undefined, built: [] };
  addContent(draft, tree, undefined, { options });
  for (const message of draft.built) {
    const [first, second] = message.content as MessagePart[];
    if (first?.type === 'text' && !second) message.content = first.text;
  }
  return { messages: draft.messages, cacheMarks: draft.cacheMarks };
}

function addContent(draft: Draft, content: Node, within: SectionNode | undefined, around: Surroundings): void {
  const printer = markingPrinter(around);
  printer.caches = [];
  const text = printRoot(content, printer);
  const caches = printer.caches.values();
  const stretches = printer.marked!.length ? text.split(new RegExp(PART, 'u')) : [text];
  stretches.forEach((stretch, index) => {
    if (stretch) addText(draft, stretch, within, caches);
    const marked = printer.marked?.[index];
    if (marked?.node.kind === 'part') addPart(draft, marked.node, within?.shape.role, marked);
    else if (marked) addMessage(draft, marked.node, marked);
  });
}

function markingPrinter({ options, isRaw }: Surroundings): Printer {
  const printer = createPrinter(options);
  printer.marked = [];
  if (isRaw) printer.guards.mode = 'none';
  return printer;
}

function addMessage(draft: Draft, node: SectionNode, around: Surroundings): void {
  const count = draft.messages.length;
  draft.open = undefined;
  const { message } = node.shape;
  if (message) draft.messages.push(around.options.escape === 'all' && !around.isRaw ? disarmMessage(message) : message);
  else addContent(draft, node.content, node, around);
  draft.open = undefined;
  if (node.cache && draft.messages.length > count) markCache(draft, node.cache);
  if (node.isCacheOptional) draft.cacheMarks.at(-1)!.optional = true;
}

function addText(draft: Draft, stretch: string, within: SectionNode | undefined, caches: Iterator<Cache>): void {
  const pieces = stretch.isWellFormed() ? [stretch] : stretch.split(new RegExp(CACHE, 'u'));
  const text = pieces.join('');
  const role = within?.shape.role ?? 'user';
  let offset = 0;
  let added = !/\S/.test(text);
  pieces.forEach((piece, index) => {
    offset += piece.length;
    if (!added && /\S/.test(piece)) {
      if (role === 'tool') throw misplaced('Text', role, 'Put it in a <ToolResult>.', within?.site);
      push(draft, role, { type: 'text', text });
      added = true;
    }
    if (index === pieces.length - 1) return;
    const isInside = /\S/.test(text.slice(0, offset)) && /\S/.test(text.slice(offset));
    markCache(draft, caches.next().value, isInside ? offset : undefined);
  });
}

function addPart(draft: Draft, { part, content, site }: PartNode, role: Role | undefined, around: Surroundings): void {
  if (part.type === 'tool-result') {
    if (role === 'system') throw misplaced('A tool result', role, 'Put it after the call.', site);
    if ('output' in part) push(draft, 'tool', part);
    else {
      const { isError, ...rest } = part;
      push(draft, 'tool', {
        ...rest,
        output: { type: isError ? 'error-text' : 'text', value: resultText(content, site, around) },
      });
    }
  } else if (part.type === 'tool-call' || part.type === 'reasoning') {
    if (role && role !== 'assistant') throw misplaced('A tool call', role, 'Put it in <Assistant>.', site);
    push(draft, 'assistant', part);
  } else {
    const allowed = !role || role === 'user' || (role === 'assistant' && part.type === 'file');
    if (!allowed) throw misplaced('An image or a file', role, 'Put it in <User>.', site);
    push(draft, role ?? 'user', part);
  }
}

function resultText(content: Node, site: Site | undefined, around: Surroundings): string {
  const printer = markingPrinter(around);
  // A section that is the whole content labels the result in string output. A tool message needs no label.
  const text = printRoot(is(content, 'section') && !content.shape.role ? content.content : content, printer);
  if (printer.marked!.length === 0) return text;
  throw misplaced('An image, a file or a message', 'tool', 'Put it after the result, in <User>.', site);
}

function push(draft: Draft, role: Role, part: MessagePart): void {
  if (!draft.open || draft.messages.at(-1)?.role !== role) {
    draft.open = [];
    const message = { role, content: draft.open };
    draft.messages.push(message as ModelMessage);
    draft.built.push(message);
  }
  draft.open.push(part);
}

function markCache({ messages, cacheMarks }: Draft, cache: Cache, offset?: number): void {
  const content = messages.at(-1)?.content;
  if (content === undefined) return;
  const mark: CacheMark = { message: messages.length - 1, part: typeof content === 'string' ? 0 : content.length - 1 };
  if (offset !== undefined) mark.offset = offset;
  const last = cacheMarks.at(-1);
  const isSamePlace = last?.message === mark.message && last.part === mark.part && last.offset === offset;
  if (isSamePlace) delete last.optional;
  else cacheMarks.push(mark);
  // Of two marks at one place, the longer life stands.
  if (typeof cache === 'string' && cacheMarks.at(-1)!.ttl !== '1h') cacheMarks.at(-1)!.ttl = cache;
}

function misplaced(what: string, role: Role, fix: string, site: Site | undefined): PromptError {
  return new PromptError('invalid-message', `${what} cannot stand in a message with the role ${role}.`, { fix, site });
}
