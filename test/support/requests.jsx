import { Assistant, Image, Messages, renderWithMeta, Section, System, ToolCall, ToolResult, User } from 'promptree';
import { section } from 'promptree/primitives';
import { bytesOf, PNG } from './histories.js';

export const parameters = { type: 'object', properties: { q: { type: 'string' } }, additionalProperties: true };
export const outputSchema = {
  type: 'object',
  properties: { answer: { type: 'string' } },
  required: ['answer'],
  additionalProperties: false,
};

/** A prompt with one of everything that all providers take. */
export function renderEverything() {
  return renderWithMeta([
    <System>
      <Section cache>Be brief.</Section>
      {' It is Monday.'}
    </System>,
    section(
      {},
      { silent: true, declares: { tool: { name: 'find', description: 'Searches.', parameters }, outputSchema } },
      null,
    ),
    <User>
      Look.
      <Image src={bytesOf(PNG)} />
    </User>,
    <Assistant>
      Searching.
      <ToolCall id="a" name="find" input={{ q: 'x' }} />
      <ToolCall id="b" name="find" />
    </Assistant>,
    <ToolResult id="a" name="find">
      found
    </ToolResult>,
    <ToolResult id="b" name="find" error cache>
      down
    </ToolResult>,
    <User>Well?</User>,
  ]);
}

/** Stored history, rendered. */
export const renderHistory = (messages) => renderWithMeta(<Messages messages={messages} />);

/** A copy that throws if anything changes it. */
export function frozen(value) {
  if (typeof value !== 'object' || value === null) return value;
  return Object.freeze(
    Array.isArray(value)
      ? value.map(frozen)
      : Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, frozen(inner)])),
  );
}
