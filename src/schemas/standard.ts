// Standard Schema (https://standardschema.dev) is what Zod, Valibot, ArkType and Joi have in common. None of them is
// imported. Where one needs more than the standard's call, it is told by its `vendor`.
import { isPlainObject, isPromise } from '../checks';
import { andThen, type MaybePromise } from '../promises';
import type { Keywords } from './schema';

/** A library's schema. */
export interface StandardSchema {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    validate(value: unknown, options?: { libraryOptions?: object }): MaybePromise<LibraryResult>;
    readonly jsonSchema?: Record<Side, (options: { target: string; libraryOptions?: object }) => object>;
  };
}

/** What goes into a schema, or what comes out of its defaults and transforms. */
export type Side = 'input' | 'output';

export interface LibraryResult {
  readonly value?: unknown;
  readonly issues?: readonly Issue[];
}

export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey; readonly origin?: string })[];
  /** Valibot's: the value that failed, after any transform. */
  readonly input?: unknown;
  /** Valibot's: 'schema' for a wrong shape, and else what a step of a pipe found. `type` names the schema or step. */
  readonly kind?: unknown;
  readonly type?: unknown;
  /** Valibot's and ArkType's: the parts of their own message. */
  readonly expected?: unknown;
  readonly received?: unknown;
  /** Zod's and ArkType's: the kind of issue. */
  readonly code?: unknown;
  /** Zod's: the keys of `unrecognized_keys`, and the issues of each form of an `invalid_union`. */
  readonly keys?: readonly string[];
  readonly errors?: readonly (readonly Issue[])[];
}

interface ZodSchema {
  safeParseAsync?(value: unknown): Promise<{ success: boolean; data?: unknown; error?: { issues: Issue[] } }>;
  _zod?: {
    def?: { type: string; in?: ZodSchema };
    run?(payload: { value: unknown; issues: Issue[] }, context: object): MaybePromise<Required<LibraryResult>>;
  };
}

/** Whether it is a library's schema. A plain object that hides its `~standard` may be a JSON Schema. */
export function isStandardSchema(value: unknown): value is StandardSchema {
  const isHidden = isPlainObject(value) && Object.getOwnPropertyDescriptor(value, '~standard')?.enumerable === false;
  return !isHidden && hasStandard(value);
}

/** Whether it has a `~standard`, hidden or not. */
export function hasStandard(value: unknown): value is StandardSchema {
  if (Object(value) !== value || !('~standard' in (value as object))) return false;
  const standard = (value as Partial<StandardSchema>)['~standard'];
  return standard?.version === 1 && typeof standard.validate === 'function';
}

/** The keys that lead to an issue's place. */
export function pathOf({ path }: Issue): string[] {
  return Array.from(path ?? [], (step) => String(typeof step === 'object' ? step.key : step));
}

/** Lets the library check a value. With `allErrors`, one that would stop at its first is asked to go on. */
export function askLibrary(schema: StandardSchema, value: unknown, allErrors: boolean): MaybePromise<LibraryResult> {
  const standard = schema['~standard'];
  const zod = schema as ZodSchema;
  // Zod's `validate` runs an async refinement twice, and leaves the first run's rejection unhandled.
  if (standard.vendor === 'zod' && zod.safeParseAsync) {
    return zod
      .safeParseAsync(value)
      .then(({ success, data, error }) => (success ? { value: data } : { issues: error!.issues }));
  }
  if (standard.vendor === 'joi' && allErrors) {
    return standard.validate(value, { libraryOptions: { abortEarly: false } });
  }
  // ArkType gives the promise of an async morph as the value. Left alone, its rejection would end the process.
  return andThen(standard.validate(value), (result) =>
    isPromise(result.value) ? andThen(result.value, (settled) => ({ value: settled })) : result,
  );
}

/** As `askLibrary`, but a promise only if the schema is asynchronous. Its issues need have no messages. */
export function askLibraryNow(schema: StandardSchema, value: unknown): MaybePromise<LibraryResult> {
  const { _zod: core } = schema as ZodSchema;
  if (schema['~standard'].vendor !== 'zod' || !core?.run) return schema['~standard'].validate(value);
  // Each of Zod's public calls either always gives a promise, or loses that of an async refinement, whose rejection
  // would end the process.
  return andThen(core.run({ value, issues: [] }, { async: true }), (result) =>
    result.issues.length > 0 ? { issues: result.issues } : { value: result.value },
  );
}

/** A mark that Zod is made to put in its JSON Schema. `jsonSchemaOf` notes it, and removes it. */
const PREPROCESSED = '~preprocessed';

/** For `z.preprocess`, Zod describes what the function must give, not what it takes. */
function markPreprocessed(part: { zodSchema: ZodSchema; jsonSchema: Record<string, unknown> }): void {
  if (part.zodSchema._zod?.def?.in?._zod?.def?.type === 'transform') part.jsonSchema[PREPROCESSED] = true;
}

/** What makes each library describe the rest of a schema, where one part has no JSON Schema. */
const KEEP_GOING = new Map<string, object>([
  ['zod', { unrepresentable: 'any', override: markPreprocessed }],
  ['valibot', { errorMode: 'ignore' }],
  ['arktype', { fallback: ({ base }: { base: object }): object => base }],
]);

const DATE_TIME = { type: 'string', format: 'date-time' };

/** The same for what comes out. That is sent as JSON, where a `Date` is text. */
const FOR_OUTPUT = new Map<string, object>([
  [
    'zod',
    {
      unrepresentable: 'any',
      override: ({ zodSchema, jsonSchema }: { zodSchema: ZodSchema; jsonSchema: object }): unknown =>
        zodSchema._zod?.def?.type === 'date' && Object.assign(jsonSchema, DATE_TIME),
    },
  ],
  [
    'valibot',
    {
      errorMode: 'ignore',
      overrideSchema: ({ valibotSchema }: { valibotSchema: { type: string } }): object | undefined =>
        valibotSchema.type === 'date' ? { ...DATE_TIME } : undefined,
      // It would describe what goes into a transform.
      overrideAction: ({ valibotAction }: { valibotAction: { type: string } }): object | undefined =>
        /^(?:(?:raw_)?transform|\w+_json|to_(?:bigint|boolean|date|number|string))$/.test(valibotAction.type)
          ? {}
          : undefined,
    },
  ],
  [
    'arktype',
    { fallback: { date: (): object => ({ ...DATE_TIME }), default: ({ base }: { base: object }): object => base } },
  ],
]);

const descriptions = new WeakSet<object>();
const preprocessed = new WeakSet<object>();

/** A library's schema as a frozen JSON Schema. It is `{}` if the library has none to give. */
export function jsonSchemaOf(schema: StandardSchema, side: Side): Keywords {
  const { vendor, jsonSchema } = schema['~standard'];
  let text = '{}';
  try {
    const libraryOptions = (side === 'input' ? KEEP_GOING : FOR_OUTPUT).get(vendor);
    const json = jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions }) ?? {};
    text = JSON.stringify(json, (_key, value: unknown) => (typeof value === 'bigint' ? undefined : value));
  } catch {
    // The standard lets it throw. The library still checks every request.
  }
  const description = JSON.parse(text, function (this: object, key, value: unknown) {
    if (key !== PREPROCESSED) return Object.freeze(value);
    preprocessed.add(this);
    return undefined;
  }) as Keywords;
  descriptions.add(description);
  return description;
}

/** Whether this part of a library's JSON Schema describes the result of `z.preprocess`, and not what is sent. */
export function isPreprocessed(part: object): boolean {
  return preprocessed.has(part);
}

/** Whether a JSON Schema only describes a library's schema, and so is never used to check a value. */
export function isDescription(schema: object): boolean {
  return descriptions.has(schema);
}
