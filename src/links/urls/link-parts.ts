// From the arguments of a call to the parts of a link.
import { METHODS } from 'http';
import { checkOptions, isPlainObject, OBJECT, type Rule, show, STRING } from '../../checks';
import { linkError } from '../../errors/error';
import type { LinkToFinish } from '../../features/feature';
import type { PathValues } from '../../paths/path-builder';
import type { LinkOptions } from '../../types/link';
import type { LinkContext } from '../context';
import type { LinkTarget } from './target';

export type Fields = Readonly<Record<string, unknown>>;

const NO_FIELDS: Fields = {};

export const METHOD: Rule = [
  (value) => typeof value === 'string' && METHODS.includes(value.toUpperCase()),
  "an HTTP method such as 'PUT'",
];

export const EXPIRES_IN: Rule = [
  (value) => typeof value === 'number' && value > 0,
  'a number of seconds above 0, or Infinity',
];

export const LINK_OPTIONS: Record<keyof LinkOptions, Rule> = {
  title: STRING,
  type: STRING,
  name: STRING,
  profile: STRING,
  hreflang: STRING,
  deprecation: STRING,
  version: [(value) => typeof value === 'string' || typeof value === 'number', "a version such as '2.0'"],
  method: METHOD,
  query: OBJECT,
  fragment: STRING,
  expiresIn: EXPIRES_IN,
};

/** All that one URL is made from: the target, a value for each of its path parameters, the query and the options. */
export interface LinkParts {
  target: LinkTarget;
  pathValues: PathValues;
  query: Fields | undefined;
  options: LinkOptions | undefined;
  kind: LinkToFinish['kind'];
}

/** Throws for an option that this target would ignore. */
export function checkOptionsFor(target: LinkTarget, options: LinkOptions): void {
  if (options.expiresIn === undefined || target.grantsAccess) return;
  throw linkError(
    'INVALID_OPTION',
    target.name,
    '"expiresIn" does nothing, as the route is not signed. Give it "signed".',
  );
}

/** Reads a call's arguments. From `data`, as from a class instance, only path values are read. */
export function readLinkParts(
  context: LinkContext,
  name: string,
  given: unknown,
  options: LinkOptions | undefined,
  data: unknown,
): LinkParts {
  const { resolver } = context;
  const resolvedName = resolver.lookUp(name);
  if (options !== undefined) checkOptions(options, LINK_OPTIONS, `The link to "${name}"`);
  const values = (given ?? NO_FIELDS) as Fields;
  if (typeof values !== 'object' || Array.isArray(values)) throw notValues(name, values);
  const mayHaveQuery = values !== data;
  const mayHaveVersion = resolvedName.takesVersionValue && mayHaveQuery && isPlainObject(values);
  const versionValue = mayHaveVersion ? (values.version ?? undefined) : undefined;
  const target = resolver.target(name, options?.version ?? versionValue, options?.method, resolvedName);
  if (options !== undefined) checkOptionsFor(target, options);
  if (resolvedName.isVersioned) context.origin.version.noteVersionedLink();

  const { parameters } = target.pathBuilder;
  const { mountValues } = context.position;
  const pathValues = new Array<unknown>(parameters.length);
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index]!;
    const value = values[parameter.name];
    pathValues[index] =
      value === undefined && parameter.mountKey !== undefined ? mountValues?.[parameter.mountKey] : value;
  }
  const queryValues = mayHaveQuery ? queryValuesOf(values, target, resolvedName.takesVersionValue) : undefined;
  const query = options?.query === undefined ? queryValues : { ...queryValues, ...options.query };
  return { target, pathValues, query, options, kind: 'call' };
}

/** The values that are for no path parameter, if there are any. A class instance has none. */
export function queryValuesOf(
  values: Fields,
  { pathBuilder }: LinkTarget,
  takesVersionValue: boolean,
): Fields | undefined {
  const { parameters } = pathBuilder;
  let queryValues: Record<string, unknown> | undefined;
  keys: for (const key in values) {
    for (let index = 0; index < parameters.length; index++) if (parameters[index]!.name === key) continue keys;
    if (queryValues === undefined && !isPlainObject(values)) return undefined;
    if ((takesVersionValue && key === 'version') || !Object.hasOwn(values, key)) continue;
    (queryValues ??= Object.create(null) as Record<string, unknown>)[key] = values[key];
  }
  return queryValues;
}

/** The parameters as the target would get them in `req.valid.params`, as far as they are given. */
export function paramsOf({ origin }: LinkContext, { target, pathValues }: LinkParts): Record<string, unknown> {
  const ofApp = origin.entrance?.params;
  if (ofApp === undefined) return target.pathBuilder.read(pathValues);
  const params = { ...ofApp };
  target.route.convert(params);
  return Object.assign(params, target.pathBuilder.read(pathValues));
}

function notValues(name: string, given: unknown): Error {
  return linkError('INVALID_VALUE', name, `the values are ${show(given)}. Give an object, such as { id: 7 }.`);
}
