import { detached } from '../../model/text/detached.js';

/** A name with the marks that go around it. */
export interface Spelling {
  /** `<name`, `<name>` and `</name>`. */
  start: string;
  bare: string;
  close: string;
  /** A space, the name and `="`. */
  asAttribute: string;
}

const MAX_SPELLINGS = 500;

/** Joining short strings copies them, which costs more than looking them up. */
const spellings = /* @__PURE__ */ new Map<string, Spelling>();

/** The spelling of a tag's or an attribute's name. */
export function spellingOf(name: string): Spelling {
  return spellings.get(name) ?? spell(spellings.size < MAX_SPELLINGS ? detached(name) : name);
}

function spell(name: string): Spelling {
  const spelling = { start: `<${name}`, bare: `<${name}>`, close: `</${name}>`, asAttribute: ` ${name}="` };
  // Once it is full, names are probably data, and few of them will come again.
  if (spellings.size < MAX_SPELLINGS && name.length < 100) spellings.set(name, spelling);
  return spelling;
}
