import createMDX from '@next/mdx';
import type { NextConfig } from 'next';
import { withPromptree } from 'promptree/next';

const config: NextConfig = { output: 'standalone', pageExtensions: ['ts', 'tsx', 'mdx'] };
const withMDX = createMDX({ options: { remarkPlugins: ['remark-gfm'] } });

export default withPromptree(withMDX(config));
