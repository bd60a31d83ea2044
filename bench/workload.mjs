// A support prompt: a purpose, 12 fixed instructions, N documents of 90 words, N turns of history and a question.

const WORDS =
  'the order ships from our store within two days and a refund is paid to your card after we receive each item in its box'.split(
    ' ',
  );

/** Text that is the same in every run. */
export function words(count, seed) {
  let state = seed + 1;
  return Array.from({ length: count }, () => {
    state = (state * 48271) % 2147483647;
    return WORDS[state % WORDS.length];
  }).join(' ');
}

export const INSTRUCTIONS = Array.from({ length: 12 }, (_, index) => `Rule ${index + 1} is that ${words(9, index)}.`);

/** The same words, with a tag around every three. */
const taggedWords = (count, seed) => words(count, seed).replace(/\w+ \w+ \w+/g, '<b>$&</b>');

/** A web page or a source file of about 90 words. One in five holds the closing tag of the element that it is put in. */
function pageOrCode(index) {
  const text = (count, place) => words(count, 100 + 10 * index + place);
  const feed = index % 5 === 2;
  const lines =
    index % 2
      ? [
          `// ${text(20, 0)}`,
          'export function overdue(orders: Array<Order>, limit: number): Map<string, Order> {',
          '  const found = new Map<string, Order>();',
          '  for (let at = 0; at < orders.length && found.size <= limit; at++) {',
          `    // ${text(20, 1)}`,
          '    if (orders[at].due < Date.now()) found.set(orders[at].id, orders[at]);',
          '  }',
          feed ? "  send('<document>' + [...found.keys()] + '</document>');" : '  show(<Badge count={found.size} />);',
          '  return found;',
          '}',
        ]
      : [
          `<article class="help" id="article-${index}">`,
          `  <h2>${text(6, 0)}</h2>`,
          `  <p>${text(24, 1)} <a href="/help?page=${index}&amp;lang=en">${text(4, 2)}</a>.</p>`,
          '  <ul>',
          ...[3, 4, 5].map((place) => `    <li>${text(12, place)}</li>`),
          '  </ul>',
          feed ? `  <document>${text(20, 6)}</document>` : `  <p>${text(20, 6)}<br></p>`,
          '</article>',
        ];
  return lines.join('\n');
}

/** What the documents and the messages may hold. Plain words never meet a guard, and the others do. */
export const CONTENTS = {
  'Plain words': { document: (index) => words(90, 100 + index), message: (index) => words(24, 5000 + index) },
  'A tag around every three words': {
    document: (index) => taggedWords(90, 100 + index),
    message: (index) => taggedWords(24, 5000 + index),
  },
  'HTML and code': { document: pageOrCode, message: (index) => words(24, 5000 + index) },
};

/** The data, with strings as flat as those that come from a request or a database. */
export function dataFor(size, { document, message } = CONTENTS['Plain words']) {
  const many = (make) => Array.from({ length: size }, (_, index) => make(index));
  const data = {
    company: 'Example Cycles',
    documents: many((index) => ({ source: `article-${index}.md`, text: document(index) })),
    history: many((index) => ({ role: index % 2 ? 'assistant' : 'user', content: message(index) })),
    question: 'Can I send back a helmet that I have not worn?',
  };
  return JSON.parse(JSON.stringify(data));
}

const instructions = (tag) => INSTRUCTIONS.map((text) => `  <${tag}>${text}</${tag}>`).join('\n');

/** Uses only what mdx-prompt has too. */
export const MDX = `<Purpose>You answer customers of {data.company}.</Purpose>
<Instructions>
${instructions('Instruction')}
</Instructions>
<documents>
  {data.documents.map((doc) => <document key={doc.source} source={doc.source}>{doc.text}</document>)}
</documents>
<ChatHistory messages={data.history} />
<UserInput>{data.question}</UserInput>
`;

/** The same output from a string template, given how it writes a loop and a value. */
function template(each, end, item) {
  return `<purpose>You answer customers of {{company}}.</purpose>
<instructions>
${instructions('instruction')}
</instructions>
<documents>${each('documents')}
  <document source="{{${item}source}}">{{${item}text}}</document>${end}
</documents>
<chat-history>${each('history')}
  <message>{{${item}role}}: {{${item}content}}</message>${end}
</chat-history>
<user-input>{{question}}</user-input>`;
}

export const HANDLEBARS = template((list) => `{{#each ${list}}}`, '{{/each}}', '');
// Dotprompt has helpers named `role` and `history`.
export const DOTPROMPT = template((list) => `{{#each this.${list}}}`, '{{/each}}', 'this.');
export const LIQUID = template((list) => `{% for item in ${list} %}`, '{% endfor %}', 'item.');

const FIXED = instructions('instruction');

export function templateLiteral({ company, documents, history, question }) {
  return `<purpose>You answer customers of ${company}.</purpose>
<instructions>
${FIXED}
</instructions>
<documents>${documents.map(({ source, text }) => `\n  <document source="${source}">${text}</document>`).join('')}
</documents>
<chat-history>${history.map(({ role, content }) => `\n  <message>${role}: ${content}</message>`).join('')}
</chat-history>
<user-input>${question}</user-input>`;
}
