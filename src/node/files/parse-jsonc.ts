import { findNodeAtLocation, getNodeValue, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { Source } from '../../compile/source.js';
import type { PromptErrorCode } from '../../model/errors/prompt-error.js';
import { kebabCase } from '../../model/tree/names.js';
import type { Path } from './record-reader.js';

/** Parses JSON that may have comments and trailing commas, as settings files do. An empty file is an empty object. */
export function parseJsonc(
  source: Source,
  code: PromptErrorCode,
): { value: Record<string, unknown>; offsetOf(path: Path): number } {
  const errors: ParseError[] = [];
  const tree = parseTree(source.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) {
    const reason = kebabCase(printParseErrorCode(errors[0].error)).replaceAll('-', ' ');
    throw source.error(errors[0].offset, code, `The JSON cannot be read: ${reason}.`, 'Correct it.');
  }
  if (tree && tree.type !== 'object')
    throw source.error(tree.offset, code, 'This is not an object.', 'Start with `{`.');
  const offsetOf = (path: Path): number => {
    const node = tree && findNodeAtLocation(tree, [...path]);
    return (node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0;
  };
  return { value: tree ? getNodeValue(tree) : {}, offsetOf };
}
