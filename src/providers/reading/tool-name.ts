/** The nearest name for a tool that every API allows. */
export function toToolName(name: string): string {
  const allowed = name.replace(/[^\w-]+/g, '_');
  return (/^[\d-]/.test(allowed) ? `_${allowed}` : allowed).slice(0, 64) || 'unknown';
}
