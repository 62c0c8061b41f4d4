// Whether what a handler passed fits the schema of its response.
import { andThen, type MaybePromise } from '../promises';
import type { Failure } from './limits';
import { type PreparedSchema, validationOf } from './prepare';
import { copySchema, type Keywords, walkSchema } from './schema';
import { sentSchemaOf } from './sent';
import { askLibrary, type StandardSchema } from './standard';
import { type Subschema, subschemaOf } from './subschema';
import { validate, type Validation } from './validate';

/** A body as the handler passed it, with its `Date`s and models, and as JSON. */
export interface PassedBody {
  value: unknown;
  json: unknown;
}

const forChecks = new WeakMap<PreparedSchema, Keywords>();

/** Where a body does not fit. It throws or rejects as the library does, and if a JSON Schema does not compile. */
export function responseFailures(schema: PreparedSchema, body: PassedBody): MaybePromise<Failure[]> {
  if (!schema.standard) return failuresIn(validate(withoutDefaults(schema), body.json, false));
  return andThen(libraryFailures(schema.standard, body), (failures) => {
    const real = failures.filter(({ path }) => !isTransformed(path, schema));
    return real.length > 0 ? real : outputFailures(schema, body.json);
  });
}

/** `z.date()` fits only the value, and `z.iso.datetime()` only its JSON. So a place must fail as both. */
function libraryFailures(schema: StandardSchema, { value, json }: PassedBody): MaybePromise<Failure[]> {
  const ask = (input: unknown): MaybePromise<Failure[]> =>
    andThen(askLibrary(schema, input, true), (result) => failuresIn(validationOf(schema, result, input, true)));
  // A library may change what it is given, and the JSON is needed again.
  return andThen(ask(json === undefined ? json : JSON.parse(JSON.stringify(json))), (asJson) =>
    asJson.length === 0
      ? asJson
      : andThen(ask(value), (asValue) => asJson.filter((one) => asValue.some((other) => overlap(one, other)))),
  );
}

function overlap({ path: a }: Failure, { path: b }: Failure): boolean {
  return a.every((step, index) => index >= b.length || step === b[index]);
}

/** A library checks only what goes into a transform, and the handler passes what comes out. */
function isTransformed(path: readonly string[], schema: PreparedSchema): boolean {
  let sides = [subschemaOf(schema.json), subschemaOf(sentSchemaOf(schema))] as const;
  for (const step of path) {
    if (differ(...sides)) return true;
    const inner = (side: Subschema): Subschema =>
      side.takesArray && /^\d+$/.test(step) ? side.atIndex(Number(step)) : side.atKey(step);
    sides = [inner(sides[0]), inner(sides[1])];
  }
  return differ(...sides);
}

function differ(input: Subschema, output: Subschema): boolean {
  return (
    [...input.types].some((type) => !output.types.has(type)) ||
    (!input.isUnknown && output.types.size > input.types.size)
  );
}

/** What the library lets pass only by a default or a coercion, neither of which a response gets. */
function outputFailures(schema: PreparedSchema, json: unknown): Failure[] {
  try {
    return failuresIn(validate(withoutDefaults(schema), json, false));
  } catch {
    return []; // A library's description need not compile.
  }
}

/** A default would fill in what the response lacks. A library has checked its formats by its own rules. */
function withoutDefaults(schema: PreparedSchema): Keywords {
  let copy = forChecks.get(schema);
  if (!copy) {
    forChecks.set(schema, (copy = copySchema(sentSchemaOf(schema))));
    const dropped = schema.standard ? ['default', 'format', 'pattern'] : ['default'];
    walkSchema(copy, (part) => {
      for (const keyword of dropped) delete part[keyword];
      // Without their formats, the forms of a union may overlap.
      if (schema.standard && part.oneOf && !part.anyOf) [part.anyOf, part.oneOf] = [part.oneOf, undefined];
    });
  }
  return copy;
}

/** A body that nests too deep for a request is not checked. */
function failuresIn(validation: Validation): Failure[] {
  return validation.kind === 'invalid' ? validation.failures : [];
}
