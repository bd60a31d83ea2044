import type { PromptError } from '../../model/errors/prompt-error.js';
import { messageOf } from '../terminal/report.js';
import type { Fault } from './protocol.js';

/** An error as the page shows it. One about the prompt as a whole has no code frame, which would show only line 1. */
export function faultOf(error: unknown): Fault {
  const { code, problem = '', fix, components } = (error ?? {}) as Partial<PromptError>;
  if (code === 'over-budget') return { about: 'budget', message: `${problem}\nFix: ${fix}` };
  // Inside a component, the bad data is what the prompt gave it.
  if (code !== 'invalid-data' || components?.length) return { about: 'prompt', message: messageOf(error) };
  return { about: 'data', message: problem.startsWith('The data does not match') ? problem : messageOf(error) };
}
