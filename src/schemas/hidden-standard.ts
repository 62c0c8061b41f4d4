// A plain object may hide its `~standard`, so that it can be written as JSON, and may be a JSON Schema besides.
import { hasKeyword } from './bare-map';
import { jsonCopy, type Keywords } from './schema';
import { askLibraryNow, hasStandard, type StandardSchema } from './standard';
import { validate } from './validate';

/** Whether a plain object has a hidden check of its own. What `z.toJSONSchema` gives is asked for as a JSON Schema. */
export function hidesStandard(value: object): value is StandardSchema {
  return hasStandard(value) && !(value['~standard'].vendor === 'zod' && hasKeyword(value as object as Keywords));
}

/** What checks such an object's values: its keywords if it has any, and then its `~standard`. */
export function hiddenStandardOf(given: object): StandardSchema | undefined {
  if (!hidesStandard(given)) return undefined;
  if (!hasKeyword(given as object as Keywords)) return given;
  const json = jsonCopy(given);
  return {
    '~standard': {
      version: 1,
      vendor: 'express-hypermedia',
      jsonSchema: { input: () => json, output: () => json },
      validate(input) {
        const found = validate(json, input, false);
        if (found.kind === 'valid') return askLibraryNow(given, found.value);
        const failures = found.kind === 'invalid' ? found.failures : [{ path: [], detail: 'nests too deep' }];
        return { issues: failures.map(({ path, detail }) => ({ path, message: detail })) };
      },
    },
  };
}
