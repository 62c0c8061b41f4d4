// Checks the arguments of a verb method or of `define` at the door. The inside trusts the result.
import { types } from 'util';
import express, { type RequestHandler } from 'express';
import { checkOptions, FUNCTION, invalidOption, OBJECT, type Rule, show, STRING, TEXT } from '../checks';
import { messageOf } from '../errors/error';
import { declareFeatures, FEATURE_OPTIONS } from '../features';
import type { RouteFeature } from '../features/feature';
import { METHOD } from '../links/urls/link-parts';
import { flatten } from '../lists';
import { DeclaredPath } from '../paths/declared-path';
import { express4, express5, type MatchOptions, type Syntax } from '../paths/syntax';
import { prepareConstraints } from '../registry/constraints';
import { type DeclaredRoute, isFeaturesKey } from '../registry/declared';
import { type PreparedSchema, prepareSchema, SCHEMA } from '../schemas/prepare';
import { subschemaOf } from '../schemas/subschema';
import type { DefineOptions, RouteOptions } from '../types/options';
import { VERSIONS, VersionSet } from '../versions/version-set';
import { lazily, type Where } from '../where';
import { requestChecks } from '../serving/check-request';
import { routeEntrance } from '../serving/enter-route';
import { readLinkOptions } from './link-options';
import { OPERATION, readOperation, readResponses, RESPONSE } from './openapi-options';
import { splitArguments } from './options-as-handler';

// `express.query` is a middleware that Express 5 removed.
const OWN_SYNTAX = 'query' in express ? express4 : express5;

const SHARED = {
  version: VERSIONS,
  params: OBJECT,
  title: STRING,
  deprecated: FEATURE_OPTIONS.deprecated,
  query: SCHEMA,
  body: SCHEMA,
  response: RESPONSE,
  openapi: OPERATION,
};

const DEFINE_OPTIONS: Record<keyof DefineOptions, Rule> = { method: METHOD, ...SHARED };

export const ROUTE_OPTIONS: Record<keyof RouteOptions, Rule> = {
  name: TEXT,
  order: [Number.isFinite, 'a number'],
  links: OBJECT,
  linksAt: OBJECT,
  paging: FUNCTION,
  locationAt: TEXT,
  before: [(value) => flatten([value]).every(FUNCTION[0]), 'a middleware function, or an array of them'],
  ...FEATURE_OPTIONS,
  ...SHARED,
};

/** The call of a verb method, or of `define`. */
export interface Call {
  method: string;
  path: unknown;
  /** The router's own options. */
  matching: MatchOptions;
  /** That of a framework's own copy of Express. */
  syntax?: Syntax;
  source: Where;
  /** What `router.route(path)` gave, for a verb that is called on it. */
  sharedRoute?: object;
}

/** The call in a message. */
export function describeCall({ method, path, source }: Call): Where {
  return lazily(() => `${method} ${String(path)} (${source})`);
}

/** A route, and all that Express must run for it. */
export function readRoute(made: Call, args: readonly unknown[]): { declared: DeclaredRoute; stack: RequestHandler[] } {
  const { options, ahead, handlers: given, source } = splitArguments(args, describeCall(made));
  const call = source ? { ...made, source } : made;
  const where = describeCall(call);
  checkOptions(options, ROUTE_OPTIONS, where);
  const handlers = readHandlers([...ahead, ...given], where).slice(ahead.length);
  // An error handler may follow the one that answers.
  const declared = declare(call, options, handlers.findLast(({ length }) => length < 4) ?? handlers.at(-1));
  const before = flatten([ahead, options.before ?? []]) as RequestHandler[];
  const first = declared.features.flatMap(({ checkFirst }) => checkFirst ?? []);
  return { declared, stack: [routeEntrance(declared), ...first, ...before, ...requestChecks(declared), ...handlers] };
}

/** A route that something else serves. */
export function readDefinition(call: Call, name: unknown, given: unknown): DeclaredRoute {
  const where = lazily(() => `define(${show(name)}) (${call.source})`);
  if (!TEXT[0](name)) throw invalidOption(where, `the name must be ${TEXT[1]}.`);
  checkOptions(given, DEFINE_OPTIONS, where);
  const { method = call.method, ...options } = given as DefineOptions;
  return declare({ ...call, method: method.toUpperCase() }, { ...options, name: name as string }, undefined);
}

export function readHandlers(args: readonly unknown[], where: Where): RequestHandler[] {
  const handlers = flatten(args);
  if (handlers.length === 0) throw invalidOption(where, 'it has no handler. Add one as the last argument.');
  for (const handler of handlers) {
    if (typeof handler !== 'function') {
      throw invalidOption(where, `a handler is ${show(handler)}. Give functions, after the path and any options.`);
    }
  }
  return handlers as RequestHandler[];
}

/** The call's path, or each of an array, parsed. */
export function readPaths(call: Call): DeclaredPath[] {
  const paths = flatten([call.path]);
  if (paths.length === 0 || !paths.every((path) => typeof path === 'string' || types.isRegExp(path))) {
    throw invalidOption(describeCall(call), 'the path must be a string, a RegExp, or an array of them.');
  }
  return paths.map((path) => withSource(call, () => new DeclaredPath(path, call.syntax ?? OWN_SYNTAX, call.matching)));
}

/** Gives the file and line to an error that Express or path-to-regexp throws about a path. */
export function withSource<Result>(call: Call, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const cure = `Write it in the syntax of Express ${(call.syntax ?? OWN_SYNTAX) === express4 ? 4 : 5}.`;
    throw invalidOption(describeCall(call), `the path is malformed (${messageOf(error)}). ${cure}`);
  }
}

const NO_CONSTRAINTS: DeclaredRoute['constraints'] = new Map();

let declared = 0;

/** `options` have passed their rules. A route without a `handler` is one that something else serves. */
export function declare(call: Call, options: RouteOptions, handler: RequestHandler | undefined): DeclaredRoute {
  const where = describeCall(call);
  const features = declareFeatures(options, call.method, where);
  const query = options.query && prepareSchema(options.query, where, 'query');
  if (query && features.length > 0) checkQueryKeys(query, features, where);
  const body = options.body && prepareSchema(options.body, where, 'body');
  const paths = readPaths(call);
  const { links, linksAt, paging, locationAt, maps } = readLinkOptions(options, where);
  return {
    method: call.method,
    paths,
    name: options.name,
    versions: VersionSet.of(options.version),
    constraints: options.params ? prepareConstraints(options.params, where) : NO_CONSTRAINTS,
    order: options.order ?? 0,
    title: options.title,
    links,
    linksAt,
    paging,
    locationAt,
    maps,
    seesBodies: maps !== undefined || features.some(({ readBody }) => readBody),
    features,
    query: query?.json,
    body: body?.json,
    schemas: { query, body },
    responses: readResponses(options.response, where),
    openapi: readOperation(options.openapi, where),
    handler: handler?.name || null,
    takesNext: handler !== undefined && handler.length > 2,
    preempted: [],
    isDefined: handler === undefined,
    sharedRoute: call.sharedRoute,
    options: { ...options },
    source: call.source,
    serial: declared++,
  };
}

/** A schema never sees a key that is a feature's, so its rule for that key would do nothing. */
function checkQueryKeys({ json }: PreparedSchema, features: readonly RouteFeature[], where: Where): void {
  const taken = [...subschemaOf(json).names].find((key) => isFeaturesKey(features, key));
  if (taken === undefined) return;
  throw invalidOption(
    where,
    `"query" names ${show(taken)}, which another option of the route takes. Remove or rename it.`,
  );
}
