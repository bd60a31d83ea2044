export { default as Citations } from './citations.mdx';
export { default as HouseStyle } from './house-style.mdx';
export { Locale, type LocaleProps, Money, useLocale } from './locale.js';
export { default as Safety } from './safety.mdx';
export { citedSources, type Source, Sources, type SourcesProps } from './sources.js';
