import { createProcessor } from '@mdx-js/mdx';

/** In a prompt, a tag is only text. */
function tagsAsText() {
  this.data().micromarkExtensions ??= [];
  this.data().micromarkExtensions.push({ disable: { null: ['htmlFlow', 'htmlText', 'autolink'] } });
}

/**
 * The HTML elements that a text parses to, with their attributes and text, as a string to compare. The format `md` reads it
 * as CommonMark does, and `mdx` as stock MDX does. Nothing, if that refuses it.
 */
export function structureOf(text, remarkPlugins, format) {
  let structure;
  const take = () => (tree) => {
    structure = tree.children.map((node) => show(node, false)).join('');
  };
  const processor = createProcessor({ format, remarkPlugins: [...remarkPlugins, tagsAsText], rehypePlugins: [take] });
  try {
    processor.runSync(processor.parse(text));
  } catch (error) {
    if (error.reason === undefined) throw error;
  }
  return structure?.trim();
}

function show(node, isOneLine) {
  if (node.type === 'text') return isOneLine ? node.value.replaceAll('\n', ' ') : node.value;
  if (!node.children) return `⟦${node.type}⟧`;
  // A heading prints on one line, and a line break in it reads as a space.
  const children = node.children.map((child) => show(child, isOneLine || /^h\d$/.test(node.tagName)));
  const attributes = node.properties ?? node.attributes.map(({ name, value }) => [name, value]);
  return `⟦${node.tagName ?? `<${node.name}>`} ${JSON.stringify(attributes)}${node.data?.meta ?? ''}|${children.join('')}⟧`;
}
