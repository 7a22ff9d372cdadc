import { printParseErrorCode, visit, type JSONPath } from 'jsonc-parser';
import { InputError } from '../../platform/support/errors.js';
import { MOST_LOCATIONS, MOST_NESTING, MOST_VALUES } from './limits.js';
import { lineAt } from './lines.js';
import { formatPath, type Path, type Source } from './source.js';

const SYNTAX_CAUSES: Record<string, string | undefined> = {
  InvalidSymbol: 'unexpected text',
  InvalidNumberFormat: 'a malformed number',
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'a closing brace is missing',
  CloseBracketExpected: 'a closing bracket is missing',
  EndOfFileExpected: 'text follows the end',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'a closing quote is missing',
};

/** An instance's, and a router's. */
const MATRIX_KEYS = ['distance', 'time', 'distances', 'durations'];

/** Where the value at a path begins or, if it is missing, the nearest thing around it. */
function offsetOf(text: string, path: Path): number {
  let found = 0;
  const look = (offset: number, pathHere: () => JSONPath): boolean => {
    const leadsThere = pathHere().every((key, depth) => key === path[depth]);
    if (leadsThere) found = offset;
    return leadsThere;
  };
  const begin = (offset: number, _: number, __: number, ___: number, pathHere: () => JSONPath): boolean =>
    look(offset, pathHere);
  visit(text, {
    onObjectBegin: begin,
    onArrayBegin: begin,
    // The parser leaves a skipped part only if these are given.
    onObjectEnd: () => undefined,
    onArrayEnd: () => undefined,
    onLiteralValue: (_, ...where) => void begin(...where),
  });
  return found;
}

/** Whether a text starts as JSON does, perhaps behind comments. An empty one counts, since JSON's reader names it so. */
export function isJson(text: string): boolean {
  const start = text.trimStart().slice(0, 10_000);
  return start === '' || /^(\{|\[\s*[[{"\]])/.test(start.replace(/^((\/\/|#).*\s*|\/\*[^]*?\*\/\s*)+/, ''));
}

/** Parses strict JSON. A repeated key is refused, since one of its values would be lost unseen. */
export function jsonSource(text: string, file: string): Source {
  const position = (offset: number): string => {
    const { line, column } = lineAt(text, offset);
    return `${file}:${line}:${column}`;
  };
  if (text.trim() === '') throw new InputError(`${file}: the file is empty`);

  const open: Set<string>[] = [];
  let [values, entries, inMatrix] = [0, 0, false];
  const count = (offset: number, isEntry: boolean): void => {
    if (isEntry ? ++entries > 2 * MOST_LOCATIONS * MOST_LOCATIONS : ++values > MOST_VALUES) {
      const limit = isEntry ? `two matrices of ${MOST_LOCATIONS} locations` : `${MOST_VALUES} values`;
      throw new InputError(`${position(offset)}: a file may hold at most ${limit}`);
    }
  };
  const begin = (offset: number): void => {
    count(offset, false);
    if (open.push(new Set()) > MOST_NESTING)
      throw new InputError(`${position(offset)}: nested over ${MOST_NESTING} deep`);
  };
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd() {
        open.pop();
        inMatrix = false;
      },
      onArrayEnd: () => void open.pop(),
      onLiteralValue: (_, offset) => count(offset, inMatrix),
      onObjectProperty(key, offset) {
        const keys = open[open.length - 1];
        if (keys.has(key))
          throw new InputError(`${position(offset)}: the key ${JSON.stringify(key)} is repeated`);
        keys.add(key);
        inMatrix = MATRIX_KEYS.includes(key);
      },
      onError(code, offset) {
        const name = text[offset] === '#' ? 'InvalidCommentToken' : printParseErrorCode(code);
        const cause = SYNTAX_CAUSES[name] ?? 'a character that JSON does not allow here';
        throw new InputError(`${position(offset)}: not valid JSON: ${cause}`);
      },
    },
    { disallowComments: true },
  );

  return {
    data: JSON.parse(text),
    place: (path) => [position(offsetOf(text, path)), formatPath(path)].filter(Boolean).join(': '),
  };
}
