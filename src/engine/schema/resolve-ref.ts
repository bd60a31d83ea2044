import { PromptError } from '../../model/errors/prompt-error.js';
import type { JsonSchema } from '../../model/messages/messages.js';

/** The part of a schema that a `$ref` names, by a JSON Pointer, an `$anchor` or an `$id`. Nothing is ever fetched. */
export function resolveRef(document: JsonSchema, ref: string): JsonSchema {
  // A pointer may follow the `$id` of the schema that it starts in.
  const [, id, pointer] = /^([^#]*)(#(?:\/.*)?)$/s.exec(ref) ?? [];
  const target = pointer ? atPointer(id ? withName(document, id) : document, pointer) : withName(document, ref);
  if (target !== undefined) return target as JsonSchema;
  const fix = 'Put that schema in `$defs`, and refer to it as "#/$defs/Name".';
  throw new PromptError('invalid-prop', `The schema refers to ${JSON.stringify(ref)}, which is not in it.`, { fix });
}

function atPointer(document: unknown, ref: string): unknown {
  return ref
    .split('/')
    .slice(1)
    .map((key) =>
      key
        .replace(/(%[\da-f]{2})+/gi, decodeURIComponent)
        .replaceAll('~1', '/')
        .replaceAll('~0', '~'),
    )
    .reduce((part, key) => (Object.hasOwn(Object(part), key) ? (part as JsonSchema)[key] : undefined), document);
}

function withName(document: JsonSchema, ref: string): unknown {
  const parts = new Set([document]);
  for (const part of parts) {
    if (part.$id === ref || part.$id === `${ref}#` || `#${part.$anchor}` === ref) return part;
    for (const inner of Object.values(part)) if (inner && typeof inner === 'object') parts.add(inner as JsonSchema);
  }
  return undefined;
}
