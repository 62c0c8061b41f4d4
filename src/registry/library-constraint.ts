// A constraint is asked while a route is being matched or a link is being built, and neither can wait or fail.
import { dropsPromise } from '../checks';
import { fromText } from '../schemas/from-text';
import { otherReading } from '../schemas/prepare';
import type { Keywords } from '../schemas/schema';
import { askLibraryNow, type LibraryResult, type StandardSchema } from '../schemas/standard';
import { subschemaOf } from '../schemas/subschema';

/** Hears why a library's schema gave no answer. */
export type ReportFault = (fault: 'threw' | 'promise', cause?: unknown) => void;

/** A path value as the library gives it, or `undefined` if it fails, throws or gives a promise. */
export function convertByLibrary(
  schema: StandardSchema,
  json: Keywords,
  value: string | string[],
  report: ReportFault | undefined,
): unknown {
  const sent = Array.isArray(value) && !subschemaOf(json).takesArray ? value.join('/') : value;
  let result: LibraryResult | undefined;
  try {
    result = askOnce(schema, fromText(sent, json, false));
    const asText = result?.issues && otherReading(sent, json);
    if (asText !== undefined) result = askOnce(schema, asText);
  } catch (cause) {
    report?.('threw', cause);
    return undefined;
  }
  if (result) return result.issues ? undefined : result.value;
  report?.('promise');
  return undefined;
}

/** `undefined` for a promise. ArkType gives that of an async morph as the value. */
function askOnce(schema: StandardSchema, value: unknown): LibraryResult | undefined {
  const result = askLibraryNow(schema, value) as LibraryResult;
  return dropsPromise(result) || dropsPromise(result.value) ? undefined : result;
}
