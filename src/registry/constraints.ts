import { types } from 'node:util';
import { invalidOption, isPlainObject, show } from '../checks';
import type { Check } from '../paths/filler';
import { jsonCopy, type JsonSchema, type Keywords } from '../schemas/schema';
import { validate } from '../schemas/validate';

/** What a path parameter must be: a safe integer, a UUID, text that a RegExp matches whole, or a JSON Schema. */
export type Constraint = 'int' | 'uuid' | RegExp | JsonSchema;

/** A constraint, ready to use. */
export interface ParamCheck extends Check {
  /** The constraint as the route table shows it. */
  readonly shown: string | Keywords;
  /** The same for two constraints that are the same. */
  readonly key: string;
}

const INT = textCheck('int', (text) => {
  const number = /^-?\d+$/.test(text) ? Number(text) : NaN;
  return Number.isSafeInteger(number) ? number + 0 : undefined;
});
const UUID = patternCheck('uuid', /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i);

/** A digit follows the `v` of `v:version`, so that it never matches `/videos`. */
export const VERSION_CHECK = patternCheck('a version', /^\d/);

/** Checks the `params` option, and prepares each constraint. */
export function paramChecks(params: Readonly<Record<string, unknown>>, where: string): Map<string, ParamCheck> {
  const checks = new Map<string, ParamCheck>();
  for (const [name, constraint] of Object.entries(params)) {
    if (constraint === 'int') checks.set(name, INT);
    else if (constraint === 'uuid') checks.set(name, UUID);
    else if (types.isRegExp(constraint)) checks.set(name, regExpCheck(constraint));
    else if (isPlainObject(constraint)) checks.set(name, schemaCheck(constraint));
    else {
      const cure = "Use 'int', 'uuid', a RegExp or a JSON Schema.";
      throw invalidOption(where, `the constraint on "${name}" is ${show(constraint)}. ${cure}`);
    }
  }
  return checks;
}

function regExpCheck(regExp: RegExp): ParamCheck {
  return patternCheck(String(regExp), new RegExp(`^(?:${regExp.source})$`, regExp.flags.replace(/[gym]/g, '')));
}

function patternCheck(label: string, whole: RegExp): ParamCheck {
  return textCheck(label, (text, value) => (whole.test(text) ? value : undefined));
}

function textCheck(label: string, convert: (text: string, value: string | string[]) => unknown): ParamCheck {
  return {
    label,
    shown: label,
    key: label,
    convert: (value) => convert(typeof value === 'string' ? value : value.join('/'), value),
  };
}

function schemaCheck(schema: JsonSchema): ParamCheck {
  const shown = jsonCopy(schema);
  const key = JSON.stringify(shown);
  return {
    label: key,
    shown,
    key,
    convert(value) {
      const input = Array.isArray(value) && shown.type !== 'array' ? value.join('/') : value;
      const outcome = validate(shown, input, true);
      return outcome.kind === 'valid' ? outcome.value : undefined;
    },
  };
}
