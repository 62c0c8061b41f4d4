import type { Request } from 'express';
import { BOOLEAN, FUNCTION, OBJECT, type Rule, STRING, TEXTS } from '../checks';
import { configureFeatures, FEATURE_API_OPTIONS } from '../features';
import { hal } from '../formats/hal';
import { FORMATS, Negotiation } from '../formats/negotiation';
import { createBuilder } from '../links/builder';
import { createNamedRoutes } from '../links/named-routes';
import { warnOnce } from '../links/warnings';
import type { DeclaredRouter } from '../registry/declared';
import type { HostRules } from '../registry/mounted-route';
import { Registry } from '../registry/registry';
import type { LinkBuilder } from '../types/link-builder';
import type { ApiOptions, RouterOptions } from '../types/options';
import { VERSIONS } from '../versions/version-set';
import { type Labels, readVersioning, versioningOfLabels } from '../versions/versioning';
import { lazily, type Where } from '../where';
import { ALLOWED_HOSTS, BASE_URL, BaseUrl, MOUNT_PATH, parseBase } from '../request/base-url';
import { warnOfTaken } from '../request/request-properties';
import type { Settings } from '../request/settings';
import { OPERATION, RESPONSE } from './openapi-options';

export const ROUTER_OPTIONS: Record<keyof RouterOptions, Rule> = {
  caseSensitive: BOOLEAN,
  mergeParams: BOOLEAN,
  strict: BOOLEAN,
  version: VERSIONS,
  namePrefix: STRING,
  params: OBJECT,
  response: RESPONSE,
  openapi: OPERATION,
};

export const API_OPTIONS: Record<keyof ApiOptions, Rule> = {
  ...ROUTER_OPTIONS,
  naming: FUNCTION,
  baseUrl: BASE_URL,
  mountPath: MOUNT_PATH,
  allowedHosts: ALLOWED_HOSTS,
  forwarded: BOOLEAN,
  dropQuery: TEXTS,
  versioning: OBJECT,
  formats: FORMATS,
  jsonLinks: BOOLEAN,
  methodNotAllowed: BOOLEAN,
  openapi: OBJECT,
  checkResponses: BOOLEAN,
  onWarning: FUNCTION,
  onProblem: FUNCTION,
  ...FEATURE_API_OPTIONS,
};

/** A framework that serves an api's routes itself. */
export interface Host extends HostRules {
  readonly labels: Labels;
  /** Gives the `req.links` of its requests, from the usual one. */
  adaptBuilder(builder: LinkBuilder, req: Request | undefined): LinkBuilder;
}

/** `options` have passed `API_OPTIONS` or `ROUTER_OPTIONS`. */
export function createSettings(
  declaredRouter: DeclaredRouter,
  options: Omit<ApiOptions, 'openapi'>,
  isApi: boolean,
  source: Where,
  host?: Host,
): Settings {
  const where = lazily(() => `hateoas() (${source})`);
  const versioning = host ? versioningOfLabels(host.labels) : readVersioning(options.versioning ?? {}, where);
  const baseUrl = new BaseUrl(options, where);
  const { formats = [hal], onWarning } = options;
  const warn: Settings['warn'] = onWarning ? (error) => onWarning(error) : warnOnce();
  const registry = new Registry(declaredRouter, { isApi, versioning, naming: options.naming, warn, host });
  configureFeatures(registry, options, where);
  return {
    isApi,
    source,
    registry,
    namedRoutes: createNamedRoutes(registry),
    baseUrl,
    mountPath: parseBase(options.mountPath),
    prefixOf: (req) => baseUrl.prefixOf(req as Request),
    dropQuery: [...(options.dropQuery ?? [])],
    warn,
    createBuilder: host ? (origin) => host.adaptBuilder(createBuilder(origin), origin.req) : createBuilder,
    hostOf: (req) => baseUrl.hostOf(req),
    onTaken: warnOfTaken(source),
    forJson: new Negotiation(formats, 'json'),
    forResource: new Negotiation(formats, 'resource'),
    jsonLinks: options.jsonLinks ?? true,
    checkResponses: options.checkResponses ?? false,
    methodNotAllowed: options.methodNotAllowed ?? false,
    onProblem: options.onProblem,
  };
}
