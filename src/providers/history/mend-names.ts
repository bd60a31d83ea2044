import type { MessagePart } from '../../model/messages/messages.js';
import type { ReadHistoryOptions } from '../reading/read-options.js';
import { toToolName } from '../reading/tool-name.js';
import { type Mend, named, partsOf, withParts } from './mend.js';
import type { HistoryEntry } from './read-history.js';

/** The names that every API allows for a tool, and those that at least one allows. */
const FOR_ALL = /^[\w-]{1,64}$/;
const FOR_SOME = /^[\w.:-]{1,128}$/;

/**
 * Mends the tool names that a model made up, in calls and their results. A name that only some APIs allow, such as
 * `files.read`, may be a real tool's. It is marked with `mayRename`, and a request builder that refuses it mends it.
 */
export function mendNames(entries: HistoryEntry[], mend: Mend, { tools }: ReadHistoryOptions = {}): HistoryEntry[] {
  const isDoubtful = (part: MessagePart): boolean => 'toolName' in part && !FOR_ALL.test(part.toolName);
  const renamed = new Set<string>();
  return entries.map((entry) => {
    if (!partsOf(entry).some(isDoubtful)) return entry;
    const parts = partsOf(entry).map((part): MessagePart => {
      if (!('toolName' in part) || !isDoubtful(part)) return part;
      const toolName = toToolName(part.toolName);
      if (part.type === 'tool-result') return renamed.has(part.toolName) ? { ...part, toolName } : part;
      if (part.providerExecuted || part.providerOptions?.openai?.itemType || tools?.[part.toolName]) return part;
      if (FOR_SOME.test(part.toolName))
        return { ...part, providerOptions: { ...part.providerOptions, promptree: { mayRename: true } } };
      renamed.add(part.toolName);
      const problem = `the call ${named(part)} has a name that no API allows, and was given the name "${toolName}"`;
      mend(entry.from, problem, 'Nothing needs to change if the model made the name up.');
      return { ...part, toolName };
    });
    return withParts(entry, parts);
  });
}
