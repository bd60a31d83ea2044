import { Section, text } from 'promptree';

export function Badge({ label }: { label: string }) {
  return <Section id="badge">{text`Badge of ${label}`}</Section>;
}
