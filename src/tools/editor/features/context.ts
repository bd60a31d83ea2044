import type { TypeCheckers } from '../types/type-checkers.js';
import type { Analysis, Workspace } from '../workspace/workspace.js';

/** What a question about one place in a prompt is answered from. */
export interface Context {
  workspace: Workspace;
  types: TypeCheckers;
  analysis: Analysis;
  /** The place, in the document's source. */
  offset: number;
}
