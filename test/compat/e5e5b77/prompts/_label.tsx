import { Section, text } from 'promptree';

export function Label({ name }: { name: string }) {
  return <Section id="label">{text`For ${name}`}</Section>;
}
