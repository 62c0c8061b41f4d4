// The limits that hold for any schema: how deep an input may nest, and how much is said about its failures.

/** How deep objects and arrays may nest. */
export const MAX_DEPTH = 64;
/** How many failing fields are listed. */
const MAX_FAILURES = 100;
/** Past this many values in an input, only its first error is looked for. */
export const MAX_VALUES_FOR_ALL_ERRORS = 5000;
/** How many errors ajv collects before it stops looking. Several may be about one field. */
export const MAX_AJV_ERRORS = 2000;
// Sizes are bytes as they are sent, after percent-encoding and JSON's escapes.
export const MAX_PATH_BYTES = 512;
const MAX_DETAIL_BYTES = 1024;
/** Leaves room for a problem's other members within 16 KB. */
const MAX_TOTAL_BYTES = 15_000;
/** What stands around one failure: `{"parameter":"","detail":"at : "},`. */
const BYTES_AROUND_FAILURE = 34;

/** A failing field. The detail never holds the value. */
export interface Failure {
  path: string[];
  detail: string;
}

/** The detail of a union that no form fits. It makes the field's other details read as alternatives. */
export const FITS_NO_FORM = 'must fit one of its forms';

/**
 * A deep copy without `__proto__` keys, which a later `Object.assign` would turn into a prototype, and the number of
 * values in it. The copy of an input that is too deep is not whole.
 */
export function copyWithinLimits(input: unknown): { value: unknown; values: number; isTooDeep: boolean } {
  const result = { value: undefined as unknown, values: 0, isTooDeep: false };
  result.value = copy(input, 0, result);
  return result;
}

function copy(value: unknown, depth: number, tally: { values: number; isTooDeep: boolean }): unknown {
  tally.values++;
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= MAX_DEPTH) tally.isTooDeep = true;
  if (tally.isTooDeep) return undefined;
  if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1, tally));
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  const result: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    if (key !== '__proto__') result[key] = copy((value as Record<string, unknown>)[key], depth + 1, tally);
  }
  return result;
}

/**
 * One failure for each field, few and short enough for a problem of 16 KB. It stops reading once it has enough, so a
 * generator need not make the rest. A path that is too long gives way to the nearest parent that is not.
 */
export function boundFailures(failures: Iterable<Failure>): { failures: Failure[]; isComplete: boolean } {
  const fields = new Map<string, { path: string[]; details: Set<string> }>();
  let isComplete = true;
  for (const failure of failures) {
    const path = shortenPath(failure.path);
    const key = JSON.stringify(path);
    let field = fields.get(key);
    if (!field) {
      if (fields.size === MAX_FAILURES) {
        isComplete = false;
        break;
      }
      fields.set(key, (field = { path, details: new Set() }));
    }
    const detail = shortenDetail(failure.detail);
    // More details than this would be cut off anyway.
    if (field.details.size < MAX_DETAIL_BYTES) field.details.add(path === failure.path ? detail : within(detail));
  }

  const listed: Failure[] = [];
  let bytes = 0;
  for (const { path, details } of fields.values()) {
    const isUnion = details.delete(FITS_NO_FORM);
    const detail = shortenDetail([...details].join(isUnion ? ', or ' : '; ') || FITS_NO_FORM);
    bytes += BYTES_AROUND_FAILURE + path.reduce((sum, step) => sum + stepBytes(step), 0) + detailBytes(detail);
    if (bytes > MAX_TOTAL_BYTES) return { failures: listed, isComplete: false };
    listed.push({ path, detail });
  }
  return { failures: listed, isComplete };
}

function within(detail: string): string {
  return `something within it: ${detail}`;
}

function shortenPath(path: string[]): string[] {
  let bytes = 0;
  const end = path.findIndex((step) => step.length > MAX_PATH_BYTES || (bytes += stepBytes(step)) > MAX_PATH_BYTES);
  return end === -1 ? path : path.slice(0, end);
}

/** The most that a step and its slash can take, in a pointer (`%E2%82%AC`) or as a parameter's name (`\u0000`). */
function stepBytes(step: string): number {
  return 1 + step.replace(/[^\w\-.]/g, (char) => (char > '\x7f' ? '%00%00%00' : '\\u0000')).length;
}

function shortenDetail(detail: string): string {
  if (detail.length <= MAX_DETAIL_BYTES && detailBytes(detail) <= MAX_DETAIL_BYTES) return detail;
  let kept = '';
  let bytes = detailBytes('…');
  for (const char of detail) {
    if ((bytes += detailBytes(char)) > MAX_DETAIL_BYTES) break;
    kept += char;
  }
  return `${kept}…`;
}

/** Express's `json escape` setting writes `<`, `>` and `&` as six bytes each. */
function detailBytes(detail: string): number {
  return Buffer.byteLength(JSON.stringify(detail).replace(/[<>&\u2028\u2029]/g, '\\u0000')) - '""'.length;
}
