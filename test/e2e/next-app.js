import { sampleFiles, sampleImports } from '../plugins/sample.js';

/** Added to examples/next: every way to render, in every place that runs code, beside @next/mdx. */
export const nextFiles = {
  ...sampleFiles,
  'all-prompts.js': sampleImports,
  'next.config.ts': `import createMDX from '@next/mdx';
    import { withPromptree } from 'promptree/next';
    const settings = {
      pageExtensions: ['ts', 'tsx', 'js', 'jsx', 'mdx'],
      outputFileTracingIncludes: { '/**': ['./files/**'] },
      // Or Next.js would ask the network for security advisories.
      experimental: { agentUpgrade: false as const },
    };
    // Either may wrap the other, a configuration may be a function, and ^ is the application's folder.
    export default process.env.NODE_ENV === 'development'
      ? withPromptree(async () => createMDX()(settings), { include: /\\.prompt\\.mdx$|^prompts\\/|(src|common)\\/prompts/ })
      : createMDX()(withPromptree({ output: 'standalone', ...settings }));`,
  'tags.d.ts': "import 'promptree/global';",
  'app/about/page.mdx': '# An *ordinary* page',
  'app/prompts/page.mdx': '# Our *prompts*',
  'pages/prompts/old.mdx': '# Older *prompts*',
  'prompts/imported.mdx':
    "import Part from '../parts/edited.mdx'\nimport word from '../parts/edited.json'\n\n<Purpose>Imported <Part /> {word} {data.text}</Purpose>",
  '../../common/prompts/sibling.mdx': 'From another workspace, in <5 words.',
  'parts/edited.mdx': 'part',
  'parts/edited.json': '"word"',
  'files/read.mdx': `---
name: read
---
import { Typed } from './typed.tsx'
import { Plain } from './plain.js'

<Purpose>Read <Typed /> <Plain /> <Given /> {data.text}</Purpose>`,
  'files/typed.tsx':
    "import { useMemo } from 'react';\nexport const Typed = () => <>{useMemo((): string => 'typed', [])}</>;",
  'files/plain.js': "import { useMemo } from 'react';\nexport const Plain = () => useMemo(() => 'plain', []);",
  'ways.jsx': `import { prettyPrompt, Purpose, render, renderMDXPromptFile, Yaml } from 'promptree';
    import { useId, useMemo } from 'react';
    import { prompts } from './all-prompts.js';
    import sibling from '../../common/prompts/sibling.mdx';
    import imported from './prompts/imported.mdx';
    const Given = () => useId() && useMemo(() => 'given', []);
    const Late = async () => <Given />;
    export async function ways(text) {
      return {
        inline: await render(<Purpose>Inline <Late /> {text}</Purpose>),
        imported: await imported.render({ text }),
        sibling: await sibling.render(),
        file: await renderMDXPromptFile({ filePath: 'files/read.mdx', data: { text }, components: { Given } }),
        libraries: [prettyPrompt('<div><p>a</p></div>'), await render(<Yaml value={{ a: [1] }} />)],
        samples: Object.fromEntries(Object.entries(prompts).map(([path, prompt]) => [path, prompt.renderSync({ who: 'Ada' })])),
      };
    }
    export const encoded = async (text) => Buffer.from(JSON.stringify(await ways(text))).toString('base64url');`,
  'app/handler/route.js': `import { ways } from '../../ways.jsx';
    export const GET = async (request) => Response.json(await ways(request.nextUrl.searchParams.get('text')));`,
  'pages/api/handler.js': `import { ways } from '../../ways.jsx';
    export default async function handler(request, response) { response.json(await ways(request.query.text)); }`,
  'app/component/page.jsx': `import { redirect } from 'next/navigation';
    import { encoded } from '../../ways.jsx';
    import { Preview } from './preview.jsx';
    async function action(form) {
      'use server';
      redirect('/?result=' + (await encoded(form.get('text'))));
    }
    export default async function Page({ searchParams }) {
      return <form action={action} data-result={await encoded((await searchParams).text)}><Preview /></form>;
    }`,
  'app/component/preview.jsx': `'use client';
    import { Purpose, renderSync } from 'promptree';
    import Part from '../../prompts/plain.mdx';
    export const Preview = () => <output>{renderSync(<Purpose><Part who="client" /></Purpose>, { format: 'text' })}</output>;`,
  'app/missing/route.js': `import { renderMDXPromptFile } from 'promptree';
    export const GET = () => renderMDXPromptFile({ filePath: 'gone.mdx' }).catch((error) => error.message).then((text) => new Response(text));`,
  'not-shipped.txt': 'Tracing must not take the whole project because promptree reads files.',
};
