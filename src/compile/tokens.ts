import type { Expression, Program } from 'acorn';
import type { Span } from './source.js';

/** Source text that prints as written. `inert` marks code, where nothing is evaluated. */
export interface TextToken extends Span {
  type: 'text';
  inert?: boolean;
}

/** What an escape or an entity stands for. */
export interface LiteralToken extends Span {
  type: 'literal';
  value: string;
}

export interface CommentToken extends Span {
  type: 'comment';
}

export interface HoleToken extends Span {
  type: 'hole';
  expression: Expression;
}

export interface StatementToken extends Span {
  type: 'statement';
  program: Program;
}

/** An attribute. With no name it is a spread; with neither text nor expression it is a bare name. */
export interface Attribute extends Span {
  name: string | undefined;
  /** Where the white space before it starts. */
  spaceStart: number;
  text?: string;
  expression?: Expression;
  /** Plain paths inside the quoted value of a tag that is no component. */
  holes?: HoleToken[];
}

export interface TagToken extends Span {
  type: 'tag';
  /** Empty for a fragment. */
  name: string;
  form: 'opening' | 'closing' | 'self-closing';
  isComponent: boolean;
  attributes: Attribute[];
  partner?: TagToken;
}

export type Token = TextToken | LiteralToken | CommentToken | HoleToken | StatementToken | TagToken;

/** A component with its content. */
export interface ComponentElement extends Span {
  type: 'element';
  tag: TagToken;
  children: Content[];
}

export type Content = Token | ComponentElement;
