import { checkOptions, isObject, STRING } from '../checks';
import { HypermediaError, linkError } from '../errors/error';
import { WARNINGS } from '../errors/warnings';
import type { HrefOptions, Link, LinkOptions } from '../types/link';
import type { LinkBuilder } from '../types/link-builder';
import type { LinkContext, LinkOrigin } from './context';
import { createResource } from './resources/create-resource';
import { cursorLinks, offsetLinks, pageLinks } from './resources/paging';
import { warningIfReturned } from './resources/routing-controllers';
import { isShown } from './urls/guards';
import { attributesOf, createLink } from './urls/link';
import { type LinkParts, readLinkParts } from './urls/link-parts';
import { parseLink } from './urls/parse';
import { RequestUrl } from './urls/request-url';
import { templateLink } from './urls/template';
import { urlOf } from './urls/url';
import { excuseNulls, warn, warnOfData } from './warnings';

/** The methods are closures, so they work when taken off the builder. */
export function createBuilder(origin: LinkOrigin): LinkBuilder {
  return {
    href: (name: string, values?: unknown, options?: HrefOptions) => href(origin.contextOfCall, name, values, options),
    url: (name: string, values?: unknown, options?: HrefOptions) => url(origin.contextOfCall, name, values, options),
    to: (name: string, values?: unknown, options?: LinkOptions) =>
      link(origin.contextOfCall, name, values, options, plainLink),
    template: (name, values, options) => link(origin.contextOfCall, name, values, options, templateLink),
    parse: (given, name) => parseLink(origin, given, name),
    self: () => new RequestUrl(origin.contextOfCall, 'self').link(),
    resource(data, links, embedded) {
      const context = origin.contextOfCall;
      return warningIfReturned(context, createResource(context, data, links, embedded));
    },
    page: (at, keys) => pageLinks(origin.contextOfCall, at, keys),
    offset: (at, keys) => offsetLinks(origin.contextOfCall, at, keys),
    cursor: (at, keys) => cursorLinks(origin.contextOfCall, at, keys),
  };
}

function href(context: LinkContext, name: string, values: unknown, options: HrefOptions | undefined): string {
  if (hasFallback(options)) return orFallback(href, context, name, values, options!);
  const parts = readLinkParts(context, name, values, options, context.scope.row);
  try {
    return urlOf(context, parts);
  } catch (error) {
    excuseNulls(error, parts);
    throw error;
  }
}

function url(context: LinkContext, name: string, values: unknown, options: HrefOptions | undefined): string {
  if (hasFallback(options)) return orFallback(url, context, name, values, options!);
  const built = href(context, name, values, options);
  if (!built.startsWith('/')) return built;
  const cure = "Set baseUrl to an absolute URL, or to 'request' with allowedHosts; or use href().";
  throw linkError('INVALID_OPTION', name, `url() needs a host, and the Host header is not trusted unasked. ${cure}`);
}

const hasFallback = (options: unknown): boolean => isObject(options) && 'fallback' in options;

/** A bad value gives the fallback and a warning. A mistake of the program is still thrown. */
function orFallback(
  build: typeof href,
  context: LinkContext,
  name: string,
  values: unknown,
  { fallback, ...options }: HrefOptions,
): string {
  checkOptions({ fallback }, { fallback: STRING }, `The link to "${name}"`);
  try {
    return build(context, name, values, options);
  } catch (error) {
    const isOfValue = error instanceof HypermediaError && ['MISSING_VALUE', 'INVALID_VALUE'].includes(error.code);
    if (fallback === undefined || !isOfValue) throw error;
    warn(context, error);
    return fallback;
  }
}

/** The link for these parts, whoever asks for it. */
export function plainLink(context: LinkContext, parts: LinkParts, options: LinkOptions | undefined): Link {
  return createLink(urlOf(context, parts), attributesOf(parts.target, options), parts.target.route);
}

/** Within a link map's function, a bad value leaves this one link out, and the function goes on. */
function link(
  context: LinkContext,
  name: string,
  values: unknown,
  options: LinkOptions | undefined,
  build: typeof plainLink,
): Link | undefined {
  const { row } = context.scope;
  const parts = readLinkParts(context, name, values, options, row);
  try {
    const built = build(context, parts, options);
    return isShown(context, parts) ? built : undefined;
  } catch (error) {
    if (row === undefined) throw error;
    excuseNulls(error, parts);
    warnOfData(context, error, () => WARNINGS.valueThrew(name, error));
    return undefined;
  }
}
