import type { ErrorObject } from 'ajv';
import { type Failure, FITS_NO_FORM } from '../limits';
import { unescapePointerStep } from '../schema';
import type { UnionErrorParams } from './unions';

const MAX_VALUES_SHOWN = 20;

/** ajv's errors, each at the field that a client must change. They are made only as far as they are read. */
export function* failuresOfErrors(errors: readonly ErrorObject[]): Generator<Failure> {
  for (const error of errors) {
    const failure = failureOf(error);
    if (failure) yield failure;
  }
}

function failureOf(error: ErrorObject): Failure | undefined {
  const { instancePath, keyword, params, message = 'is not valid', propertyName } = error;
  if (keyword === 'if') return undefined; // Those of `then` or `else` say why.
  const path = instancePath.split('/').slice(1).map(unescapePointerStep);
  const at = (key: unknown, detail: string): Failure => ({ path: [...path, String(key)], detail });
  if (params.missingProperty !== undefined) return at(params.missingProperty, 'is required');
  const unwanted: unknown =
    params.additionalProperty ?? params.unevaluatedProperty ?? params.propertyName ?? propertyName;
  if (unwanted !== undefined) return at(unwanted, 'is not allowed');
  if (keyword === 'false schema') return { path, detail: 'is not allowed' };
  if (keyword === 'enum') return { path, detail: mustBe(params.allowedValues as unknown[]) };
  if (keyword === 'const') return { path, detail: mustBe([params.allowedValue]) };
  if (keyword !== 'anyOf' && keyword !== 'oneOf') return { path, detail: message };

  const { forms, wrongTag } = (params as UnionErrorParams).choice;
  if (wrongTag) return at(wrongTag.key, wrongTag.allowed ? mustBe(wrongTag.allowed) : 'is required');
  if (forms.length === 1) return undefined; // That form's errors say it all.
  return { path, detail: keyword === 'anyOf' ? FITS_NO_FORM : message };
}

function mustBe(allowed: readonly unknown[]): string {
  const shown = allowed.slice(0, MAX_VALUES_SHOWN).map((value) => JSON.stringify(value));
  if (allowed.length > shown.length) shown.push('…');
  return `must be ${shown.length > 1 ? 'one of ' : ''}${shown.join(', ')}`;
}
