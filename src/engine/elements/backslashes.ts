/** `${…}` written with escapes, then the escape of a code point, then any other. */
const ESCAPE =
  /\\\$\\\{([^\\{}]*)\\\}|\$\\\{(?=[^\\{}]*\})|\\(?:x([\da-f]{2})|u([\da-f]{4})|u\{([\da-f]+)\})|\\([\s\S])/gi;

const MEANINGS: Record<string, string> = { n: '\n', r: '\r', t: '\t', 0: '\0', '\n': '' };

/**
 * A stretch of a template with the escapes that prose has a use for. The other backslashes stay: JavaScript would drop
 * that of `\d`, and make control characters of `\bword\b` and `\frac`.
 */
export function keepingBackslashes(cooked: string | undefined, raw: string): string {
  // A backslash that JavaScript refuses, as in `C:\users\name`, shows that none was meant as an escape.
  if (cooked === undefined) return raw;
  return raw.replace(
    ESCAPE,
    (found, name?: string, byte?: string, unit?: string, point?: string, other?: string, at = 0) => {
      const digits = byte ?? unit ?? point;
      if (digits !== undefined)
        return /^\\[xu]/.test(found) ? String.fromCodePoint(Number.parseInt(digits, 16)) : found;
      if (other === undefined) return name === undefined ? '${' : `\${${name}}`;
      const isEscaped = '\\`$\'"'.includes(other) || raw.startsWith('<\\/', at - 1) || raw.startsWith('\\$\\{', at - 2);
      return MEANINGS[other] ?? (isEscaped ? other : found);
    },
  );
}
