// Written by `promptree generate`. Edits will be lost.
import {jsx as _jsx} from "react/jsx-runtime";import { Section, text } from 'promptree';

export function Label({ name }) {
  return _jsx(Section, { id: "label", children: text`For ${name}`});
}
