import { BOOLEAN, checkOptions, isPlainObject, OBJECT, type Rule, STRING, TEXT } from '../checks';
import { LinkOrigin } from '../links/context';
import { knownVersion } from '../registry/resolve';
import type { OpenApiOptions } from '../tools/openapi/document';
import type { LinkBuilder } from '../types/link-builder';
import type { ApiOptions, Constraints, LinksOptions, ResponseSchemas, VerifyOptions } from '../types/options';
import type { Api, ApiWith } from '../types/router';
import { RequestVersion } from '../versions/request-version';
import { lazily, type Where } from '../where';
import { BASE, MOUNT_PATH, parseBase } from '../request/base-url';
import type { Settings } from '../request/settings';
import { API_OPTIONS, type Host } from './api-options';
import { callSite } from '../internals/call-site';
import { load } from './on-demand';
import { readDocument } from './openapi-options';
import { RouterCore } from './router';
import { adviceOnRouters } from './router-advice';

const LINKS_OPTIONS: Record<keyof LinksOptions, Rule> = {
  baseUrl: BASE,
  mountPath: MOUNT_PATH,
  version: STRING,
  scope: STRING,
};
const VERIFY_OPTIONS: Record<keyof VerifyOptions, Rule> = {
  strict: [(value) => BOOLEAN[0](value) || value === 'all', "true, false or 'all'"],
};
const OPENAPI_OPTIONS: Record<keyof OpenApiOptions, Rule> = {
  title: TEXT,
  version: STRING,
  mountPath: MOUNT_PATH,
  document: OBJECT,
  typedLinks: BOOLEAN,
};

/**
 * An api: an Express router that names its routes, and gives each request `req.links` and the `res` methods.
 * @example
 * const api = hateoas();
 * api.get('/products/:id', { name: 'GetProduct', links: { self: 'GetProduct' } }, (req, res) => {
 *   res.json({ id: req.params.id }); // { id: '7', _links: { self: { href: '/api/products/7' } } }
 * });
 * express().use('/api', api);
 */
export function hateoas<const Params extends Constraints, const Responses extends ResponseSchemas>(
  options?: ApiOptions<Params, Responses>,
): ApiWith<Params, Responses>;
export function hateoas(options: ApiOptions = {}): unknown {
  const source = callSite(hateoas);
  checkOptions(
    options,
    API_OPTIONS,
    lazily(() => `hateoas() (${source})`),
  );
  return createApi(options, source);
}

/** `options` have passed `API_OPTIONS`. */
export function createApi(options: ApiOptions, source: Where, host?: Host): Api {
  const document = readDocument(
    options.openapi || undefined,
    lazily(() => `hateoas() (${source}), "openapi"`),
  );
  const core = new RouterCore(options, true, source, host);
  const { settings } = core;
  const { registry } = settings;
  const define: Api['define'] = (name, path, given = {}) => {
    core.define(name, path, given, callSite(define));
    return api;
  };
  const methods: Omit<Api, keyof typeof core.router> = {
    define,
    routes: () => registry.table.rows(),
    verify: (given: VerifyOptions = {}) => {
      // As a callback, of `listen` or `forEach`, it gets arguments that are no options.
      if (isPlainObject(given)) checkOptions(given, VERIFY_OPTIONS, 'api.verify()');
      const strict = given?.strict === 'all' ? 'all' : given?.strict === true;
      load.verify().verify(registry.table, strict, adviceOnRouters(api, settings, options));
    },
    links: (given = {}) => linksOutsideRequest(settings, given),
    openapi: (given = {}) => {
      checkOptions(given, OPENAPI_OPTIONS, 'api.openapi()');
      const server = settings.baseUrl.fixed + (parseBase(given.mountPath) ?? settings.mountPath ?? '');
      const members = [document, readDocument(given.document, 'api.openapi(), "document"')] as const;
      return load.openapi().openapi(registry.table, given, {
        server,
        members,
        resourceType: settings.forResource.offersFor(undefined)[0]!.type,
        jsonLinks: settings.jsonLinks,
        hasOwnProblems: settings.onProblem !== undefined,
      });
    },
    namedRoutes: settings.namedRoutes,
  };
  const api = Object.assign(core.router, methods) as Api;
  return api;
}

function linksOutsideRequest(settings: Settings, options: LinksOptions): LinkBuilder {
  checkOptions(options, LINKS_OPTIONS, 'api.links()');
  const { registry } = settings;
  const prefix = parseBase(options.baseUrl) ?? settings.baseUrl.fixed;
  // The paths of a framework's routes are whole.
  const mount = parseBase(options.mountPath) ?? settings.mountPath ?? (registry.options.host && '');
  const version = options.version === undefined ? undefined : knownVersion(registry.table, options.version);
  const outside = { ...settings, prefixOf: () => prefix, scope: options.scope };
  return new LinkOrigin(outside, new RequestVersion(registry), mount, version).builder;
}
