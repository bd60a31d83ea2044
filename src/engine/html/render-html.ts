import type { ReactNode } from 'react';
import { renderToStaticMarkup } from '#react-dom';
import { formatHtml } from '#rehype';

/** The indented markup of a real UI component, as react-dom/server renders it. */
export function renderHtml(node: ReactNode): string {
  return formatHtml(renderToStaticMarkup(node)).trim();
}

/** Puts the indented markup of its children, which are real UI components, into a prompt as a value. */
export function Html({ children }: { children?: ReactNode }): string {
  return renderHtml(children);
}
