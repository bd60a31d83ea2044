import type { CompletionItem, Position } from 'vscode-languageserver';
import type { Span } from '../../../compile/source.js';

/** An error that TypeScript found in a module. */
export interface TypeFault extends Span {
  code: string;
  message: string;
}

/** Where something is declared. */
export interface Declared {
  path: string;
  start: Position;
  end: Position;
}

/** A running TypeScript, of any version. Its modules exist only in memory, and places in them are offsets. */
export interface TypeService {
  /** Sets a module's text. */
  write(path: string, text: string): Promise<void>;
  /** Says that files have changed on the disk. */
  reread(paths: readonly string[]): Promise<void>;
  faults(path: string): Promise<TypeFault[]>;
  /** The type and the doc comment at a place, as markdown. */
  describe(path: string, offset: number): Promise<string | undefined>;
  definitions(path: string, offset: number): Promise<Declared[]>;
  /** What can follow a dot, or be a prop. */
  members(path: string, offset: number): Promise<CompletionItem[]>;
  /** Resolves when the process has ended. What is asked of it then fails. */
  ended: Promise<unknown>;
  stop(): void;
}
