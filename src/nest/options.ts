// What the decorator and the module take. Each refuses the options for jobs that Nest does itself.
import type { FactoryProvider, ModuleMetadata, Type } from '@nestjs/common';
import { checkOptions, invalidOption, isObject, type Rule, TEXT } from '../checks';
import { API_OPTIONS } from '../declaring/api-options';
import { ROUTE_OPTIONS } from '../declaring/route-options';
import type { ApiOptions, GivenLinkMap, GivenLinksAt, RouteOptions } from '../index';

/** The options of a route, as `@Hypermedia` takes them. */
export interface HypermediaOptions<Links = GivenLinkMap, LinksAt = GivenLinksAt> extends Omit<
  RouteOptions<never, never, never, Links, never, LinksAt>,
  'name' | 'allow' | 'before' | 'params' | 'query' | 'body' | 'version' | 'order' | 'response' | 'openapi'
> {
  /**
   * What links call the route, or `false` for no name. Default: `Class.method`.
   * @example
   * import { Hypermedia } from 'express-hypermedia/nest';
   * Hypermedia({ name: 'GetCat' });
   */
  name?: string | false;
}

/** The options of `hateoas()`, less those that decide who answers a request. */
export type HypermediaModuleOptions = Omit<
  ApiOptions,
  'versioning' | 'version' | 'methodNotAllowed' | 'caseSensitive' | 'strict' | 'mergeParams' | 'params'
>;

/** A provider that makes the module's options. */
export interface HypermediaOptionsFactory {
  createHypermediaOptions(): HypermediaModuleOptions | Promise<HypermediaModuleOptions>;
}

/** Where `forRootAsync` gets the options: from one of `useFactory`, `useClass` and `useExisting`. */
export interface HypermediaModuleAsyncOptions {
  imports?: ModuleMetadata['imports'];
  inject?: FactoryProvider['inject'];
  useFactory?: FactoryProvider<HypermediaModuleOptions>['useFactory'];
  useClass?: Type<HypermediaOptionsFactory>;
  useExisting?: Type<HypermediaOptionsFactory>;
}

/** For each option that is refused, what to use in its place. */
type Refused<All, Taken> = Record<Exclude<keyof All, keyof Taken>, string>;

const USE_A_GUARD = 'Use a guard, with @UseGuards(), and hide a link with "visible".';
const USE_A_PIPE = 'Use a pipe, such as ValidationPipe or ParseIntPipe.';
const USE_SWAGGER = 'Describe the route with @nestjs/swagger.';
const USE_VERSIONING = 'Use app.enableVersioning(), and the "version" of a controller or @Version().';

const NOT_OF_A_ROUTE: Refused<RouteOptions, HypermediaOptions> = {
  allow: USE_A_GUARD,
  before: "Use a guard, with @UseGuards(), or Nest's middleware.",
  params: USE_A_PIPE,
  query: USE_A_PIPE,
  body: USE_A_PIPE,
  version: USE_VERSIONING,
  order: 'Put the methods in the order in which Nest is to try them.',
  response: USE_SWAGGER,
  openapi: USE_SWAGGER,
};

const NOT_OF_THE_MODULE: Refused<ApiOptions, HypermediaModuleOptions> = {
  versioning: USE_VERSIONING,
  version: USE_VERSIONING,
  methodNotAllowed: 'Nest answers such a request with 404, which an exception filter can change.',
  caseSensitive: "Use Express's setting 'case sensitive routing'.",
  strict: "Use Express's setting 'strict routing'.",
  mergeParams: 'Put the parameters in app.setGlobalPrefix().',
  params: USE_A_PIPE,
};

const NAME: Rule = [(value) => value === false || TEXT[0](value), `${TEXT[1]}, or false`];

export function checkRouteOptions(options: unknown, where: string): void {
  check(options, { ...ROUTE_OPTIONS, name: NAME }, NOT_OF_A_ROUTE, where);
}

export function checkModuleOptions(options: HypermediaModuleOptions, where: string): void {
  check(options, API_OPTIONS, NOT_OF_THE_MODULE, where);
  if (options.allowedHosts === undefined || options.baseUrl === 'request') return;
  const cure = "Add baseUrl: 'request', or refuse other hosts in a guard.";
  throw invalidOption(where, `under Nest, "allowedHosts" only says which hosts may go into links. ${cure}`);
}

function check(options: unknown, rules: Record<string, Rule>, refused: Record<string, string>, where: string): void {
  const key = isObject(options) ? Object.keys(options).find((one) => Object.hasOwn(refused, one)) : undefined;
  if (key !== undefined) {
    throw invalidOption(where, `"${key}" is not an option, as Nest does that job. ${refused[key]}`);
  }
  checkOptions(options, Object.fromEntries(Object.entries(rules).filter(([one]) => !(one in refused))), where);
}
