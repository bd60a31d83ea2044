import { formatHtml } from '#rehype';

/** mdx-prompt's formatter: parses HTML, indents it, and writes `&#x3C;` back as `<`. Not needed for promptree's own output. */
export function prettyPrompt(html: string): string {
  return formatHtml(html).replace(/^\n/, '').replaceAll('&#x3C;', '<');
}
