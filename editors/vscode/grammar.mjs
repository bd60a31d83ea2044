// The TextMate grammar of the dialect. It has its own small JavaScript, since the editor's would take an apostrophe in
// a brace of prose for a string, and colour the rest of the file. A grammar sees one line at a time, so it tells code
// from prose by how a brace or a tag begins, and gives up on one at a blank line.

// In the patterns, \x60 is a backtick.
const { raw } = String;

const IDENTIFIER = raw`[\p{L}_$][\w$]*`;
const NAME = raw`[\p{L}_][\w.:-]*`;
const COMPONENT = raw`(?:[A-Za-z_]\w*\.)*[A-Z]\w*`;
const STRING = raw`(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`;
const BLANK_LINE = raw`^(?=\s*$)`;

/** How an expression starts, unlike JSON, a notation such as `{1,3}`, or words such as `{your answer here}`. */
const CODE_START = [
  raw`(?:data|props)\??\.`,
  raw`(?:await|typeof|new|void|async|function)\b`,
  raw`${IDENTIFIER}(?:\??\.${IDENTIFIER})*+(?:\s*(?:[}(\[?\x60<>+*/%,|-]|[=!]=|=>|&&|$)|\??\.\s*(?:[}\[(]|$)|\s+(?:in|instanceof)\s+\w+\.)`,
  raw`${STRING}\s*[}+.=!]`,
  raw`[\d.]+\s*[*+<>=]`,
  raw`[\[(!\x60]`,
  raw`<[\p{L}>]`,
  raw`\{(?!\{)`,
].join('|');

/** What may follow the name of a tag: its end, or an attribute with a value. */
const AFTER_NAME = raw`(?=(?:\s+${NAME})*+\s*(?:/?>|=|\{\s*\.\.\.))`;

const IMPORT = raw`import\s*(?:['"]|.*\bfrom\s*['"]|(?:\w+\s*,\s*)?\{[\w\s,$]*$)`;
const EXPORT = raw`export\s*(?:[{*]|(?:const|let|var)\s+(?:[\[{]|${IDENTIFIER}\s*=)|default\s+(?:${IDENTIFIER};?\s*$|\()|(?:default\s+)?(?:async\s+)?(?:function[\s*]*\w*\s*\(|class\s+\w+\s*(?:\{|extends\b)))`;

const include = (...names) => names.map((name) => ({ include: `#${name}` }));
const scopes = (...names) => Object.fromEntries(names.map((name, index) => [index + 1, { name }]));
const whole = (name) => ({ 0: { name } });

const TAG_MARK = 'punctuation.definition.tag.promptree';
const COMPONENT_NAME = 'support.class.component.promptree';
const TAG_NAME = 'entity.name.tag.promptree';
const HOLE = 'meta.embedded.expression.promptree';

/** Braces around JavaScript. `opening` is the pattern of the brace that starts them. */
const hole = (opening) => ({
  name: HOLE,
  begin: opening,
  beginCaptures: whole('punctuation.section.embedded.begin.promptree'),
  end: raw`(\})|${BLANK_LINE}|(?=</\p{L})`,
  endCaptures: scopes('punctuation.section.embedded.end.promptree'),
  patterns: include('javascript'),
});

/** The attributes of a tag and its end. It stops before anything that no tag could hold. */
const attributes = (strings) => ({
  end: raw`(/?>)|${BLANK_LINE}|(?=[^\s\w"'={])`,
  endCaptures: scopes(TAG_MARK),
  patterns: [
    hole(raw`\{`),
    ...include(strings),
    { match: raw`(?<==)(?:[^\s"'=<>{}/]|/(?!>))+`, name: 'string.unquoted.promptree' },
    { match: NAME, name: 'entity.other.attribute-name.promptree' },
  ],
});

const tag = (begin, name, strings) => ({
  name: 'meta.tag.promptree',
  begin,
  beginCaptures: scopes(TAG_MARK, name),
  ...attributes(strings),
});

/** A tag that ends its line and holds the lines after it, where `import` and `export` are prose. */
const block = (pattern, name, strings) => ({
  begin: raw`^\s*(<)(${pattern})(?=(?:\s.*)?(?<!/)>\s*$)(?!.*</)`,
  beginCaptures: scopes(TAG_MARK, name),
  end: raw`(?=</\2\s*>)`,
  patterns: [{ name: 'meta.tag.promptree', begin: raw`\G`, ...attributes(strings) }, ...include('content')],
});

const quoted = (patterns) => ({
  name: 'string.quoted.promptree',
  begin: `["']`,
  end: raw`\0|${BLANK_LINE}`,
  patterns,
});

/** A fence of one mark. Its end may be longer than its start, and a closing tag may follow it. */
const fence = (mark) => ({
  contentName: 'markup.raw.block.promptree',
  begin: raw`(?:^((?:[ \t>]|(?:[-*+]|\d+[.)])[ \t])*)|(?<=>)[ \t]*)(${mark}{3,})([^\x60]*)$`,
  beginCaptures: { 2: { name: 'punctuation.definition.raw.promptree' }, 3: { name: 'entity.name.type.promptree' } },
  end: raw`^[ \t>]*(\2${mark}*)(?=[ \t]*(?:$|</))`,
  endCaptures: scopes('punctuation.definition.raw.promptree'),
});

const brackets = (begin, end) => ({ begin, end, patterns: include('javascript') });

/** An element inside JavaScript, up to its own end. `before` is what must hold where it starts. */
const jsxElement = (before) => ({
  begin: raw`${before}(<)(?:(${COMPONENT})(?![\w.:-])|(${NAME})|(?=>))`,
  beginCaptures: scopes(TAG_MARK, COMPONENT_NAME, TAG_NAME),
  end: raw`(/>)|(</)(?:(${COMPONENT})|(${NAME}))?\s*(>)`,
  endCaptures: scopes(TAG_MARK, TAG_MARK, COMPONENT_NAME, TAG_NAME, TAG_MARK),
  patterns: [
    {
      begin: '>',
      beginCaptures: whole(TAG_MARK),
      end: '(?=</)',
      contentName: 'meta.jsx.children.promptree',
      patterns: [hole(raw`\{`), ...include('childJsx')],
    },
    ...attributes('propText').patterns,
  ],
});

const repository = {
  frontMatter: {
    begin: raw`\A---\s*$`,
    beginCaptures: whole('punctuation.definition.frontmatter.promptree'),
    // Text that does not start with a key is prose between two rules.
    end: raw`^(---)\s*$|^(?!\s*(?:#|$|\{|(?:[\w$.-]+|${STRING}):(?:\s|$)))`,
    endCaptures: scopes('punctuation.definition.frontmatter.promptree'),
    patterns: [
      { match: raw`^\s*#.*`, name: 'comment.line.number-sign.yaml' },
      {
        name: 'meta.embedded.block.frontmatter',
        begin: raw`^(?=\s*\S)`,
        while: raw`^(?!---\s*$)`,
        patterns: [{ include: 'source.yaml' }, { match: raw`\s+` }],
      },
    ],
  },
  statement: {
    name: 'meta.embedded.statement.promptree',
    begin: `^(?=${IMPORT}|${EXPORT})`,
    // It goes on after a line that ends in an operator, and on a line that starts with one.
    end: raw`^(?!\G)(?![ \t]*(?:\??\.[\w$]|[?:] |&&|\|\||\?\?|from\s*['"]))`,
    patterns: [
      { begin: raw`(=>|[=+?:,]|&&|\|\|)\s*$`, beginCaptures: scopes('keyword.operator.js'), end: raw`(?=\S)|^$` },
      ...include('javascript'),
    ],
  },
  content: {
    patterns: [
      { match: raw`\\[<>{}\x60]`, name: 'constant.character.escape.promptree' },
      { match: raw`&(?:#\d+|#[xX]\h+|[A-Za-z][A-Za-z\d]+);`, name: 'constant.character.entity.promptree' },
      fence('`'),
      fence('~'),
      { match: raw`(?<!\x60)(\x60++).+?(?<!\x60)\1(?!\x60)`, name: 'markup.inline.raw.promptree' },
      // It prints, unlike the comment below.
      { begin: '<!--', end: '-->', name: 'markup.raw.comment.promptree' },
      { begin: raw`\{\s*/\*`, end: raw`\*/\s*\}?`, name: 'comment.block.promptree' },
      // TeX, as in x^{2+3}.
      { match: raw`(?<=[\^_])\{[\d\s.()+*/-]+\}` },
      hole(raw`\{(?=\s*(?:${CODE_START}))`),
      ...include('openBrace', 'tags', 'markdown'),
    ],
  },
  // A brace that ends its line is code or JSON, which only the next line shows.
  openBrace: {
    begin: raw`\{(?=\s*$)`,
    end: raw`\}|^(?!\s*(?://|/\*|${CODE_START}))`,
    patterns: [
      { name: HOLE, begin: raw`^(?=\s*\S)`, end: raw`(?=\}|</\p{L})|${BLANK_LINE}`, patterns: include('javascript') },
    ],
  },
  tags: {
    patterns: [
      { match: raw`(</)(${COMPONENT})\s*(>)`, captures: scopes(TAG_MARK, COMPONENT_NAME, TAG_MARK) },
      { match: raw`(</)(${NAME})?\s*(>)`, captures: scopes(TAG_MARK, TAG_NAME, TAG_MARK) },
      { match: '<>', name: TAG_MARK },
      // A type such as List<String>.
      { match: raw`(?<=\w)<(${COMPONENT})>(?!.*</\1>)` },
      tag(raw`(<)(${COMPONENT})(?:${AFTER_NAME}|(?=\s*$))`, COMPONENT_NAME, 'propText'),
      tag(raw`(<)(${NAME})${AFTER_NAME}`, TAG_NAME, 'attributeText'),
      tag(raw`^\s*(<)(${NAME})(?=\s*$)`, TAG_NAME, 'attributeText'),
    ],
  },
  propText: quoted([]),
  attributeText: quoted([hole(raw`(?<!\\)\{(?=${IDENTIFIER}(?:\??\.${IDENTIFIER}|\[\d+\])+\})`)]),
  markdown: {
    patterns: [
      { name: 'markup.heading.promptree', begin: raw`^\s*#{1,6}(?=\s)`, end: '$', patterns: include('content') },
      { match: raw`^\s*([-*+]|\d+[.)])(?=\s)`, captures: scopes('punctuation.definition.list.begin.markdown') },
      { match: raw`\*\*(?=\S)[^*{<\x60]+(?<=\S)\*\*`, name: 'markup.bold.promptree' },
    ],
  },
  // After a value, a `<` compares.
  jsx: jsxElement(raw`(?:(?<![\w$)\]])(?<![\w$)\]] )|(?<=return ))`),
  childJsx: jsxElement(''),
  javascript: {
    patterns: [
      { match: '//.*', name: 'comment.line.double-slash.js' },
      { begin: raw`/\*`, end: raw`\*/`, name: 'comment.block.js' },
      { match: STRING, name: 'string.quoted.js' },
      {
        name: 'string.template.js',
        begin: '`',
        end: '`',
        patterns: [{ match: raw`\\.`, name: 'constant.character.escape.js' }, hole(raw`\$\{`)],
      },
      { match: raw`(?<=[(,=:?&|!]|[(,=:?&|] )/(?:[^/\\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+/\w*`, name: 'string.regexp.js' },
      ...include('jsx'),
      brackets(raw`\{`, raw`\}`),
      brackets(raw`\(`, raw`\)|(?=\})|${BLANK_LINE}`),
      brackets(raw`\[`, raw`\]|(?=\})`),
      { match: raw`${IDENTIFIER}(?=\()(?<!\bif|\bfor|\basync|\bfunction)`, name: 'entity.name.function.js' },
      { match: raw`(?<=[^.]\.|^\.)${IDENTIFIER}`, name: 'variable.other.property.js' },
      {
        match: raw`\b(?:import|export|from|as|default|return|if|else|for|of|while|switch|case|throw|try|catch|await)\b`,
        name: 'keyword.control.js',
      },
      { match: raw`\b(?:const|let|var|function|class|extends|async)\b|=>`, name: 'storage.type.js' },
      { match: raw`\b(?:new|typeof|instanceof|in|void)\b`, name: 'keyword.operator.expression.js' },
      { match: raw`\b(?:true|false|null|undefined)\b`, name: 'constant.language.js' },
      { match: raw`\d[\w.]*`, name: 'constant.numeric.js' },
      { match: IDENTIFIER, name: 'variable.other.readwrite.js' },
      { match: '[-+*/%=!<>&|?:]', name: 'keyword.operator.js' },
    ],
  },
};

/** The grammar, as the JSON that an editor reads. */
export const grammar = {
  name: 'promptree',
  scopeName: 'text.promptree',
  patterns: [
    ...include('frontMatter', 'statement'),
    block(COMPONENT, COMPONENT_NAME, 'propText'),
    block(NAME, TAG_NAME, 'attributeText'),
    ...include('content'),
  ],
  repository,
};
