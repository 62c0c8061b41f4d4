import { types } from 'util';
import { invalidOption, show } from '../checks';
import type { HypermediaError } from '../errors/error';
import { WARNINGS } from '../errors/warnings';
import type { ValueCheck } from '../paths/path-builder';
import { type PreparedSchema, prepareSchema, SCHEMA } from '../schemas/prepare';
import { identityOf, type JsonSchema, type Keywords } from '../schemas/schema';
import type { StandardSchema } from '../schemas/standard';
import { validate } from '../schemas/validate';
import type { Where } from '../where';
import { convertByLibrary, type ReportFault } from './library-constraint';

/** What a path parameter must be: a safe integer, a UUID, text that a RegExp matches whole, or a schema. */
export type Constraint = 'int' | 'uuid' | RegExp | JsonSchema;

/** A constraint, ready to use. */
export interface PreparedConstraint extends ValueCheck {
  /** The constraint as the route table shows it. */
  readonly shown: string | Keywords;
  /** The same for two constraints that are the same. */
  readonly key: string;
  /** The constraint, if it is a schema. */
  readonly schema?: PreparedSchema;
}

const INT = textCheck('int', (text) => {
  const number = /^-?\d+$/.test(text) ? Number(text) : NaN;
  return Number.isSafeInteger(number) ? number + 0 : undefined;
});
const UUID = patternCheck('uuid', /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i);

/** A digit follows the `v` of `v:version`, so that it never matches `/videos`. */
export const VERSION_CONSTRAINT = textCheck('a version', (text, value) =>
  text[0]! >= '0' && text[0]! <= '9' ? value : undefined,
);

/** Checks the `params` option, and prepares each constraint. */
export function prepareConstraints(
  params: Readonly<Record<string, unknown>>,
  where: Where,
): Map<string, PreparedConstraint> {
  const constraints = new Map<string, PreparedConstraint>();
  for (const [name, constraint] of Object.entries(params)) {
    if (constraint === 'int') constraints.set(name, INT);
    else if (constraint === 'uuid') constraints.set(name, UUID);
    else if (types.isRegExp(constraint)) constraints.set(name, regExpCheck(constraint));
    else if (SCHEMA[0](constraint)) {
      constraints.set(name, schemaCheck(prepareSchema(constraint as object, where, `params.${name}`)));
    } else {
      const cure = "Use 'int', 'uuid', a RegExp, a JSON Schema or a Standard Schema.";
      throw invalidOption(where, `the constraint on "${name}" is ${show(constraint)}. ${cure}`);
    }
  }
  return constraints;
}

/** A router's constraints, and those declared beneath it. One may be said again there, but not changed. */
export function withInner(
  outer: ReadonlyMap<string, PreparedConstraint>,
  inner: ReadonlyMap<string, PreparedConstraint>,
  where: Where,
): ReadonlyMap<string, PreparedConstraint> {
  if (outer.size === 0) return inner;
  for (const [name, { key }] of inner) {
    if ((outer.get(name)?.key ?? key) === key) continue;
    const cure = 'Leave it out here, or give both the same constraint.';
    throw invalidOption(where, `a router around it has another constraint on "${name}". ${cure}`);
  }
  return new Map([...inner, ...outer]);
}

/** Converts the values in place. False if one fails its constraint. */
export function convertParams(constraints: ReadonlyMap<string, ValueCheck>, params: Record<string, unknown>): boolean {
  for (const [name, constraint] of constraints) {
    if (!Object.hasOwn(params, name) || params[name] === undefined) continue;
    // A `router.param` callback may have put something else than text there.
    const value = params[name];
    params[name] = constraint.convert(Array.isArray(value) ? value.map(String) : String(value));
    if (params[name] === undefined) return false;
  }
  return true;
}

/** The same constraints for one route of one api, which is warned when a library's schema throws or gives a promise. */
export function withWarnings(
  constraints: ReadonlyMap<string, PreparedConstraint>,
  route: { readonly name: string | undefined; toString(): string },
  warn: (error: HypermediaError, subject: string) => void,
): ReadonlyMap<string, PreparedConstraint> {
  let warning: Map<string, PreparedConstraint> | undefined;
  for (const [name, { schema }] of constraints) {
    if (!schema?.standard) continue;
    const report: ReportFault = (fault, cause) => {
      const where = String(route);
      const error =
        fault === 'threw'
          ? WARNINGS.constraintThrew(name, where, route.name, cause)
          : WARNINGS.constraintGavePromise(name, where, route.name);
      warn(error, `${error.code} ${name} ${where}`);
    };
    (warning ??= new Map(constraints)).set(name, libraryCheck(schema, schema.standard, report));
  }
  return warning ?? constraints;
}

function regExpCheck(regExp: RegExp): PreparedConstraint {
  return patternCheck(String(regExp), new RegExp(`^(?:${regExp.source})$`, regExp.flags.replace(/[gym]/g, '')));
}

function patternCheck(label: string, whole: RegExp): PreparedConstraint {
  return textCheck(label, (text, value) => (whole.test(text) ? value : undefined));
}

function textCheck(label: string, convert: (text: string, value: string | string[]) => unknown): PreparedConstraint {
  return {
    label,
    shown: label,
    key: label,
    convert: (value) => convert(typeof value === 'string' ? value : value.join('/'), value),
  };
}

// A description leaves out refinements, so two of a library's schemas are the same only if they are one object.
const libraryKeys = new WeakMap<StandardSchema, string>();
let libraryCount = 0;

function libraryCheck(schema: PreparedSchema, standard: StandardSchema, report?: ReportFault): PreparedConstraint {
  const label = `a schema of ${standard['~standard'].vendor}`;
  if (!libraryKeys.has(standard)) libraryKeys.set(standard, `${label} ${++libraryCount}`);
  return {
    label,
    shown: schema.json,
    key: libraryKeys.get(standard)!,
    schema,
    convert: (value) => convertByLibrary(standard, schema.json, value, report),
  };
}

function schemaCheck(schema: PreparedSchema): PreparedConstraint {
  if (schema.standard) return libraryCheck(schema, schema.standard);
  const shown = schema.json;
  const key = identityOf(shown);
  return {
    label: JSON.stringify(shown),
    shown,
    key,
    schema,
    convert(value) {
      const input = Array.isArray(value) && shown.type !== 'array' ? value.join('/') : value;
      const outcome = validate(shown, input, true);
      return outcome.kind === 'valid' ? outcome.value : undefined;
    },
  };
}
