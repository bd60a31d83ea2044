/** A prompt file, with the text that code frames are cut from. */
export interface SourceFile {
  path: string;
  source?: string;
}

/** A place in a source file. Lines and columns count from 1. */
export interface Site {
  file: SourceFile;
  line: number;
  column: number;
}
