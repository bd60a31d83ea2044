import { camelCase, titleCase } from '../../model/tree/names.js';

/** A working prompt. Its name and group are in kebab case. */
export function promptText(name: string, group: string): string {
  return `---
name: "${name}"
${group && `group: "${group}"\n`}description: Answers a question in a chosen tone.
schema:
  question:
    type: string
    description: What the user asked.
  tone:
    type: string
    enum: [friendly, formal]
    default: friendly
---

<Purpose>You answer questions in a {data.tone} tone.</Purpose>

<Instructions>
  <Instruction>Answer in three sentences or fewer.</Instruction>
  <Instruction>If you do not know, say so.</Instruction>
</Instructions>

<UserInput>{data.question}</UserInput>
`;
}

/** The test of that prompt. */
export function testText(name: string): string {
  return `template: "${name}"
test_cases:
  - name: asks the question in the default tone
    variables:
      question: Why is the sky blue?
    assertions:
      - type: contains
        value: Why is the sky blue?
      - type: contains
        value: friendly
      - type: includes_section
        value: instructions
`;
}

/** A partial, with a note on how to use it. */
export function partialText(name: string): string {
  const component = camelCase(`-${name}`).replace(/^(?![A-Z])/, 'Partial');
  return `---
schema:
  audience?: string
---

{/* import ${component} from './_${name}.mdx', then write <${component} audience="beginners" /> */}
<Section title="${titleCase(name)}">Write for {data.audience ?? 'a general reader'}.</Section>
`;
}

/** A new library's files: its entry, a component, a partial, and a prompt that uses both, with its test. */
export const LIBRARY_FILES: Record<string, string> = {
  'src/index.ts': `export { default as Safety } from './safety.mdx';
export { Tone, type ToneProps } from './tone.js';
`,
  'src/tone.tsx': `import { Section, type SectionProps } from 'promptree/core';

export interface ToneProps extends Omit<SectionProps, 'children'> {
  /** How the replies should sound. */
  tone: 'friendly' | 'formal';
}

/** Tells the model how to sound. */
export function Tone({ tone, ...controls }: ToneProps) {
  return (
    <Section id="tone" {...controls}>
      Write in a {tone} tone.
    </Section>
  );
}
`,
  'src/safety.mdx': `---
description: The rules that every assistant follows.
schema:
  company:
    type: string
    description: The company that the assistant speaks for.
---

<Section id="safety">
  You speak for {data.company}.
  Never ask for a password or a card number.
</Section>
`,
  'test/assistant.mdx': `---
description: Uses the library as an application would.
---

import { Safety, Tone } from '../src/index.ts'

<Safety company="Example Cycles" />
<Tone tone="formal" />
`,
  'test/assistant.ptest': `test_cases:
  - name: names the company and sets the tone
    assertions:
      - contains: You speak for Example Cycles.
      - contains: Write in a formal tone.
      - includes_section: safety
`,
};
