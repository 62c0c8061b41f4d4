import type { TLSSocket } from 'tls';
import { URL } from 'url';
import type { Request } from 'express';
import { invalidOption, type Rule, show } from '../checks';
import { WARNINGS } from '../errors/warnings';
import { firstItem, type Host, parseHost, readForwarded, readPrefix } from '../http/forwarded';
import { escapePath, trimSlashes } from '../http/urls';
import { isFromProxy } from '../internals/express-settings';
import type { ApiOptions } from '../types/options';
import type { Where } from '../where';

const BASE_FORMS = "an http(s) URL or a path such as '/shop', with no query or fragment";

/** A base URL or path with no slash at its end, or `undefined` if it is neither. */
export function parseBase(text: unknown): string | undefined {
  if (typeof text !== 'string' || /[?#\\\p{Cc}]/u.test(text) || text.startsWith('//')) return undefined;
  if (text === '' || text.startsWith('/')) return escapePath(trimSlashes(text));
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || url.username || url.password || !parseHost(url.host)) return undefined;
  return url.origin + escapePath(trimSlashes(url.pathname));
}

export const BASE: Rule = [(value) => parseBase(value) !== undefined, BASE_FORMS];

export const MOUNT_PATH: Rule = [
  (value) => typeof value === 'string' && /^(?:\/|$)/.test(value) && parseBase(value) !== undefined,
  "a path such as '/api'",
];

export const BASE_URL: Rule = [
  (value) => value === 'request' || typeof value === 'function' || parseBase(value) !== undefined,
  `${BASE_FORMS}; a function; or 'request'`,
];

export const ALLOWED_HOSTS: Rule = [
  (value) => Array.isArray(value) && value.length > 0 && value.every(isHostPattern),
  "an array of host names with no scheme or port, such as 'example.com', '*.example.com' or '*'",
];

function isHostPattern(pattern: unknown): boolean {
  const host = typeof pattern === 'string' ? parseHost(pattern.replace(/^\*(?=\.|$)/, 'any')) : undefined;
  return host !== undefined && host.port === undefined;
}

/** Decides what goes before an app's paths, and which hosts a request may name. */
export class BaseUrl {
  /** The option, if it is a URL or a path. */
  readonly fixed: string;
  readonly #option: ApiOptions['baseUrl'];
  readonly #allowedHosts: readonly string[] | undefined;
  readonly #forwarded: boolean;
  readonly #readsPrefix: boolean;
  readonly #where: Where;
  #mustCheckTrust: boolean;

  constructor({ baseUrl, allowedHosts, forwarded = false, mountPath }: ApiOptions, where: Where) {
    if (baseUrl === 'request' && !allowedHosts) {
      const cure = "Add allowedHosts: ['example.com'], or ['*'] if a proxy checks the host.";
      throw invalidOption(where, `baseUrl: 'request' would put any Host that a client sends into links. ${cure}`);
    }
    this.fixed = parseBase(baseUrl) ?? '';
    this.#option = baseUrl;
    this.#allowedHosts = allowedHosts?.map((host) => host.toLowerCase().replace(/\.$/, ''));
    this.#forwarded = forwarded;
    this.#readsPrefix = forwarded && mountPath === undefined;
    this.#where = where;
    this.#mustCheckTrust = forwarded;
  }

  /** False if `allowedHosts` refuses the request. */
  allows(req: Request): boolean {
    return this.#allowedHosts === undefined || this.#allowedHost(req) !== undefined;
  }

  /** An embedded part has the base of its outer request, which alone has what an adapter such as Lambda's put on it. */
  prefixOf(given: Request): string {
    const req = given.embeddedIn ?? given;
    if (this.#mustCheckTrust) this.#checkTrust(req);
    const base = this.#baseOf(req);
    // A base that has a path says what the proxy's prefix says: it goes in once.
    const takesPrefix = this.#readsPrefix && /^(?:https?:\/\/[^/]*)?$/.test(base) && isFromProxy(req);
    return takesPrefix ? base + readPrefix(req.headers) : base;
  }

  /** Only a request shows the app, and only one from a proxy shows that the setting is missed. */
  #checkTrust({ app, headers }: Request): void {
    if (headers.forwarded === undefined && headers['x-forwarded-prefix'] === undefined) return;
    this.#mustCheckTrust = false;
    if (app?.get('trust proxy')) return;
    process.emitWarning(WARNINGS.noTrustedProxy(String(this.#where)));
  }

  #baseOf(req: Request): string {
    if (this.#option === 'request') return this.#originOf(req);
    if (typeof this.#option !== 'function') return this.fixed;
    const given = this.#option(req);
    const base = parseBase(given);
    if (base === undefined) throw invalidOption('baseUrl', `the function gave ${show(given)}. Give ${BASE_FORMS}.`);
    return base;
  }

  #originOf(req: Request): string {
    const host = this.#allowedHost(req);
    if (!host) return '';
    const { headers } = req;
    const isTrusted = isFromProxy(req);
    const forwarded = this.#forwarded && isTrusted ? readForwarded(headers.forwarded) : undefined;
    const said = (forwarded?.proto ?? (isTrusted ? firstItem(headers['x-forwarded-proto']) : undefined))?.toLowerCase();
    const isSecure = said === 'https' || (said !== 'http' && (req.socket as TLSSocket).encrypted === true);
    // A port in a forwarded host is the client's. One in `Host` may be that of the hop from the proxy.
    const hasOwnPort = host.port !== undefined && (forwarded?.host ?? headers['x-forwarded-host']) !== undefined;
    const saidPort = forwarded && !hasOwnPort ? firstItem(headers['x-forwarded-port']) : undefined;
    const port = Number(parseHost(`any:${saidPort}`)?.port ?? host.port);
    const isUsual = !port || port === (isSecure ? 443 : 80);
    return `${isSecure ? 'https' : 'http'}://${host.name}${isUsual ? '' : `:${port}`}`;
  }

  /** The host that the client named, with any port, also through a proxy that the app trusts. */
  hostOf(req: Request): string {
    const { headers } = req;
    const forwarded = isFromProxy(req)
      ? ((this.#forwarded ? readForwarded(headers.forwarded).host : undefined) ??
        firstItem(headers['x-forwarded-host']))
      : undefined;
    return forwarded ?? headers.host ?? String(headers[':authority'] ?? '');
  }

  #allowedHost(req: Request): Host | undefined {
    const host = parseHost(this.hostOf(req));
    const name = host?.name.replace(/\.$/, '');
    const fits = (allowed: string): boolean =>
      allowed.startsWith('*') ? name!.endsWith(allowed.slice(1)) : name === allowed;
    return host && this.#allowedHosts!.some(fits) ? host : undefined;
  }
}
