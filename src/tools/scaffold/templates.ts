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
