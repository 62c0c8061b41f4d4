import { linkError } from '../errors/error';
import { WARNINGS } from '../errors/warnings';
import type { Link, LinkOptions } from '../types/link';
import type { LinkBuilder } from '../types/link-builder';
import type { LinkContext } from './context';
import { createResource } from './resources/create-resource';
import { cursorLinks, offsetLinks, pageLinks } from './resources/paging';
import { allowedHref } from './urls/guards';
import { hrefOf, type LinkParts, quickHref, readLinkParts } from './urls/href';
import { attributesOf, createLink } from './urls/link';
import { parseLink } from './urls/parse';
import { RequestUrl } from './urls/request-url';
import { templateLink } from './urls/template';
import { excuseNulls, warnOfData } from './warnings';

/** The methods are closures, so they work when taken off the builder. */
export function createBuilder(context: LinkContext): LinkBuilder {
  return {
    href: (name: string, values?: unknown, options?: LinkOptions) => href(context, name, values, options),
    url: (name: string, values?: unknown, options?: LinkOptions) => url(context, name, values, options),
    to: (name: string, values?: unknown, options?: LinkOptions) => link(context, name, values, options, plainLink),
    template: (name, values, options) => link(context, name, values, options, templateLink),
    parse: (given, name) => parseLink(context, given, name),
    self: () => new RequestUrl(context, 'self').link(),
    resource: (data, links, embedded) => createResource(context, data, links, embedded),
    page: (at, keys) => pageLinks(context, at, keys),
    offset: (at, keys) => offsetLinks(context, at, keys),
    cursor: (at, keys) => cursorLinks(context, at, keys),
  };
}

function href(context: LinkContext, name: string, values: unknown, options: LinkOptions | undefined): string {
  return (options === undefined && quickHref(context, name, values)) || fullHref(context, name, values, options);
}

function fullHref(context: LinkContext, name: string, values: unknown, options: LinkOptions | undefined): string {
  const parts = readLinkParts(context, name, values, options, context.row);
  try {
    return hrefOf(context, parts);
  } catch (error) {
    excuseNulls(error, parts);
    throw error;
  }
}

function url(context: LinkContext, name: string, values: unknown, options: LinkOptions | undefined): string {
  const built = href(context, name, values, options);
  if (!built.startsWith('/')) return built;
  const cure = "Set baseUrl to an absolute URL, or to 'request' with allowedHosts; or use href().";
  throw linkError('INVALID_OPTION', name, `url() needs a host, and the Host header is not trusted unasked. ${cure}`);
}

function plainLink(context: LinkContext, parts: LinkParts, options: LinkOptions | undefined): Link | undefined {
  const built = allowedHref(context, parts);
  return built === undefined ? undefined : createLink(built, attributesOf(parts.target, options), parts.target.route);
}

/** Within a link map's function, a bad value leaves this one link out, and the function goes on. */
function link(
  context: LinkContext,
  name: string,
  values: unknown,
  options: LinkOptions | undefined,
  build: typeof plainLink,
): Link | undefined {
  const parts = readLinkParts(context, name, values, options, context.row);
  try {
    return build(context, parts, options);
  } catch (error) {
    if (context.row === undefined) throw error;
    excuseNulls(error, parts);
    warnOfData(context, error, () => WARNINGS.valueThrew(name, error));
    return undefined;
  }
}
