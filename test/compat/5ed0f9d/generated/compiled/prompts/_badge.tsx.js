// Written by `promptree generate`. Edits will be lost.
import {jsx as _jsx} from "react/jsx-runtime";import { Section, text } from 'promptree';

export function Badge({ label }) {
  return _jsx(Section, { id: "badge", children: text`Badge of ${label}`});
}
