import type { ReactNode } from 'react';
import reply from '../prompts/reply.mdx';

export default async function Page(): Promise<ReactNode> {
  return (
    <main>
      <pre>{await reply.render({ question: 'Do you fit tubeless tyres?' })}</pre>
      <a href="/api/prompts/reply?question=Hello">The same prompt from a route handler</a>
      <p>
        An MDX page, <a href="/guide">for people</a> and <a href="/guide.md">for a model</a>
      </p>
      <a href="/ticket">A reply that streams from a mock model to the page</a>
    </main>
  );
}
