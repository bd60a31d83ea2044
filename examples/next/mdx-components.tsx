/** @next/mdx asks for this file. It would hold the site's own components for its pages. */
export function useMDXComponents(): object {
  return {};
}
