import type { Request } from 'express';
import { BOOLEAN, FUNCTION, OBJECT, type Rule, STRING, TEXTS } from '../checks';
import { hal } from '../formats/hal';
import { FORMATS, Negotiation } from '../formats/negotiation';
import type { LinkSettings } from '../links/context';
import { createNamedRoutes, type NamedRoutes } from '../links/named-routes';
import { warnOnce } from '../links/warnings';
import { Table } from '../registry/table';
import type { RouterNode } from '../registry/tree';
import { createPolicy, VERSIONS } from '../versions/policy';
import { ALLOWED_HOSTS, BASE_URL, BaseUrl, MOUNT_PATH, parseBase } from './base-url';
import { RequestProperties } from './request-properties';
import type { ApiOptions, RouterOptions } from './types';

export const ROUTER_OPTIONS: Record<keyof RouterOptions, Rule> = {
  caseSensitive: BOOLEAN,
  mergeParams: BOOLEAN,
  strict: BOOLEAN,
  version: VERSIONS,
  namePrefix: STRING,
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
  onWarning: FUNCTION,
  onProblem: FUNCTION,
};

/** What the requests of one api share: its table, and its options ready for use. */
export interface Settings extends LinkSettings {
  /** False for a `Router` that serves as an api of its own. */
  readonly isApi: boolean;
  readonly source: string;
  readonly mergeParams: boolean;
  readonly table: Table;
  readonly namedRoutes: NamedRoutes;
  readonly baseUrl: BaseUrl;
  readonly mountPath: string | undefined;
  readonly properties: RequestProperties;
  readonly forJson: Negotiation;
  readonly forResource: Negotiation;
  readonly jsonLinks: boolean;
  readonly onProblem: ApiOptions['onProblem'];
  /** The request headers that can name a version. */
  readonly versionHeaders: readonly string[];
}

/** `options` have passed `API_OPTIONS` or `ROUTER_OPTIONS`. */
export function createSettings(node: RouterNode, options: ApiOptions, isApi: boolean, source: string): Settings {
  const where = `hateoas() (${source})`;
  const policy = createPolicy(options.versioning ?? {}, where);
  const baseUrl = new BaseUrl(options, where);
  const { formats = [hal], onWarning } = options;
  const warn: Settings['warn'] = onWarning ? (error) => onWarning(error) : warnOnce();
  const table = new Table(node, policy, options.naming, warn);
  return {
    isApi,
    source,
    mergeParams: options.mergeParams ?? false,
    table,
    namedRoutes: createNamedRoutes(table),
    baseUrl,
    mountPath: parseBase(options.mountPath),
    prefixOf: (req) => baseUrl.prefixOf(req as Request),
    dropQuery: [...(options.dropQuery ?? [])],
    warn,
    properties: new RequestProperties(source),
    forJson: new Negotiation(formats, 'json'),
    forResource: new Negotiation(formats, 'resource'),
    jsonLinks: options.jsonLinks ?? true,
    onProblem: options.onProblem,
    versionHeaders: [
      ...(policy.header ? [options.versioning?.header ?? policy.header] : []),
      ...(policy.mediaType ? ['Accept', 'Content-Type'] : []),
    ],
  };
}
