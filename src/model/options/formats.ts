/** What a format is told about a section. */
export interface FormatSection {
  /** The section's name as a tag would have it, such as `web-search`. */
  id: string;
  /** Its title, or else its name in title case. Always one line. */
  title: string;
  /** How many sections enclose it. */
  depth: number;
}

/** How sections print outside the xml format. Layout and guards are the printer's work, and the same for all. */
export interface Format {
  /** Returns a section's text. The printer sets it off from its neighbours by a blank line. */
  section(section: FormatSection, content: string): string;
}

/** The built-in formats. The text format has nothing to add to the content, and xml prints tags instead. */
export const FORMATS: Record<string, Partial<Format> | undefined> = {
  xml: undefined,
  text: {},
  markdown: {
    section: ({ title, depth }, content) =>
      `${'#'.repeat(Math.min(depth + 2, 6))} ${title}${content && '\n\n'}${content}`,
  },
  banner: {
    section: ({ title }, content) => `==== ${title} ====\n${content}${content && '\n'}==== End of ${title} ====`,
  },
};
