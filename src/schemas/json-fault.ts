// V8 gives no position for an unexpected token, and its message quotes the text.

const SPACE = /[ \t\n\r]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
// eslint-disable-next-line no-control-regex -- A JSON string may not hold these.
const PIECE_OF_STRING = /[^"\\\x00-\x1f]+|\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Where a text stops being JSON. Both count from 1. */
export function placeOfJsonFault(text: string): { line: number; column: number } {
  const lines = text.slice(0, endOfJson(text)).split(/\r\n?|\n/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

function endOfJson(text: string): number {
  let at = 0;
  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    const isFound = pattern.test(text);
    if (isFound) at = pattern.lastIndex;
    return isFound;
  };
  const take = (char: string): boolean => skip(SPACE) && text[at] === char && ++at > 0;
  const restOfString = (): boolean => {
    while (skip(PIECE_OF_STRING));
    return text[at] === '"' && ++at > 0;
  };

  // What would close each open object or array. A loop, since the text may nest deeper than the stack.
  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === '}' && !(take('"') && restOfString() && take(':'))) return at;
    const closer = take('{') ? '}' : take('[') ? ']' : undefined;
    if (closer && !take(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && !(take('"') ? restOfString() : skip(SCALAR))) return at;
    while (closers.length > 0 && take(closers.at(-1)!)) closers.pop();
    skip(SPACE);
    if (closers.length === 0 || !take(',')) return at;
  }
}
