import { markdownComponents, render } from 'promptree/core';
import Guide from '../guide/page.mdx';

/** The page at /guide, which @next/mdx compiles, as markdown for a model to read. */
export async function GET(): Promise<Response> {
  const markdown = await render(<Guide components={markdownComponents} />);
  return new Response(markdown, { headers: { 'content-type': 'text/markdown; charset=utf-8' } });
}
