// An api that is only a table. A framework has declared its routes to Express, and serves them itself.
import type { Request } from 'express';
import { invalidOption, show } from '../checks';
import type { Format } from '../formats/format';
import { hal } from '../formats/hal';
import { append } from '../lists';
import type { MatchOptions, Syntax } from '../paths/syntax';
import { WholePath } from '../paths/whole-path';
import type { DeclaredRoute, Mount } from '../registry/declared';
import { Registry } from '../registry/registry';
import { stateOf } from '../request/request-state';
import { HostedEntrance } from '../serving/enter-hosted';
import type { ApiOptions, RouteOptions } from '../types/options';
import type { Api } from '../types/router';
import { VersionSet } from '../versions/version-set';
import type { Where } from '../where';
import { createApi } from './api';
import type { Host } from './api-options';
import { type Claim, withheldAmong } from './hosted-names';
import { declare, readPaths } from './route-options';
import { coreOf, RouterCore, VERBS } from './router';

/** A handler of the framework. It may have several routes. */
export interface HostedHandler {
  readonly method: string;
  /** They have passed their rules. The name `false` is for none. */
  readonly options: Omit<RouteOptions, 'name' | 'allow' | 'before'> & { name?: string | false };
  readonly defaultName: string;
  /** Whether the app means handlers of several versions to have that name. */
  readonly sharesName: boolean;
  /** Why it passes on requests that match its path, if it does, with the cure. It then gets no default name. */
  readonly condition: string | undefined;
  readonly takesNext: boolean;
  readonly source: string;
}

/** One path that the framework has given to Express. */
export interface HostedPath {
  readonly handler: HostedHandler;
  readonly path: string;
  /** `undefined` is neutral. A path that spells a version has that one alone. */
  readonly labels: readonly string[] | undefined;
}

/** How the framework has set up its Express. */
export interface Framework extends Omit<Host, 'withheldNames'> {
  readonly syntax: Syntax;
  readonly matching: MatchOptions;
  /** What most of its paths start with. Links inherit the parameters in it, as those of a mount. */
  readonly prefix: string;
}

/** The paths of one handler in one set of versions. Links lead to the first. */
interface Group extends Claim {
  readonly members: HostedPath[];
  readonly isBeneathPrefix: boolean;
}

/** The api of these paths, which are in the order that Express tries them, and the entrance to each. */
export function hostApi(
  options: ApiOptions,
  framework: Framework,
  paths: readonly HostedPath[],
  source: Where,
): { api: Api; entrances: Map<HostedPath, HostedEntrance> } {
  const { syntax, matching, prefix } = framework;
  const withheldNames = new Map<string, string>();
  const formats = options.formats?.map(withOwnRequest);
  const api = createApi({ ...options, formats, naming: undefined }, source, { ...framework, withheldNames });
  const { settings } = coreOf(api)!;
  const { root } = settings.registry;

  const groups = groupsOf(paths, framework, options);
  const withheld = withheldAmong(groups);
  for (const [{ name }, reason] of withheld) withheldNames.set(root.namePrefix + name!, reason);

  const items: (DeclaredRoute | Mount)[] = [];
  const placed = groups.map((group, index) => {
    const { members, isBeneathPrefix } = group;
    const own = members.map(({ path }) => (isBeneathPrefix ? path.slice(prefix.length) || '/' : path));
    const declared = declareHosted(members[0]!, own, withheld.has(group) ? undefined : group.name, framework);
    declared.position = { run: -1, order: 0, index };
    if (!isBeneathPrefix) return (items.push(declared), { members, declared, mount: undefined });
    // A route outside the prefix ends a mount, so that the table keeps the framework's order.
    let mount = items.at(-1);
    if (mount === undefined || !('router' in mount)) {
      const call = {
        method: 'use',
        path: prefix,
        matching: { ...matching, strict: false, end: false },
        syntax,
        source,
      };
      const router = new RouterCore({}, false, source).settings.registry.root.declared;
      items.push((mount = { path: readPaths(call)[0]!, router, source, position: declared.position }));
    }
    mount.router.items.push(declared);
    return { members, declared, mount };
  });
  Registry.add(root.declared, items, () => undefined);

  const entrances = new Map<HostedPath, HostedEntrance>();
  for (const { members, declared, mount } of placed) {
    const routes = (mount ? root.children.get(mount)! : root).routes.get(declared)!;
    members.forEach((member, index) => entrances.set(member, new HostedEntrance(settings, routes[index]!, mount)));
  }
  refuseRoutes(api, source);
  return { api, entrances };
}

function groupsOf(paths: readonly HostedPath[], { prefix, syntax, matching }: Framework, options: ApiOptions): Group[] {
  const groups: Group[] = [];
  const byHandler = new Map<HostedHandler, Group[]>();
  for (const hosted of paths) {
    const { handler, path, labels: versions } = hosted;
    const { method, source, sharesName: isShared, condition: whyUnlinkable } = handler;
    const isBeneathPrefix = prefix.includes(':') && `${path}/`.startsWith(`${prefix}/`);
    const siblings = byHandler.get(handler)?.filter((group) => String(group.versions) === String(versions)) ?? [];
    const earlier = siblings.find((group) => group.isBeneathPrefix === isBeneathPrefix);
    if (earlier) {
      earlier.members.push(hosted);
      continue;
    }
    const name = siblings.length > 0 ? undefined : nameOf(hosted, options);
    const isExplicit = handler.options.name !== undefined;
    const wholePath = new WholePath(readPaths({ method, path, matching, syntax, source }));
    const claim = { name, isExplicit, isShared, handler, source, versions, wholePath, whyUnlinkable };
    const group = { ...claim, members: [hosted], isBeneathPrefix };
    groups.push(group);
    append(byHandler, handler, group);
  }
  return groups;
}

function nameOf({ handler, path, labels = [] }: HostedPath, { naming }: ApiOptions): string | undefined {
  const { method, options, source, defaultName } = handler;
  if (options.name !== undefined) return options.name || undefined;
  const row = { name: null, method, path, versions: [...labels], constraints: {}, handler: source, order: 0, source };
  const name: unknown = naming?.(row) ?? defaultName;
  if (typeof name === 'string' && name !== '') return name;
  throw invalidOption(source, `"naming" gave ${show(name)}. Give a name, or undefined.`);
}

function declareHosted(
  { handler, labels }: HostedPath,
  path: readonly string[],
  name: string | undefined,
  { matching, syntax }: Framework,
): DeclaredRoute {
  const { method, source, options, takesNext, condition } = handler;
  const { paging } = options;
  const ofPaging: RouteOptions = paging ? { paging: (body, req) => paging(body, ownRequest(req)) } : {};
  return {
    ...declare({ method, path, matching, syntax, source }, { ...options, ...ofPaging, name }, undefined),
    versions: labels && VersionSet.ofLabels(labels),
    handler: source,
    takesNext,
    isDefined: false,
    isConditional: condition !== undefined,
  };
}

/** The request as formats and `paging` need it, also where the app keeps values of its own under this package's names. */
function ownRequest(req: Request): Request {
  const { builder, settings } = stateOf(req);
  if (req.links === builder && req.namedRoutes === settings.namedRoutes) return req;
  return Object.create(req, { links: { value: builder }, namedRoutes: { value: settings.namedRoutes } }) as Request;
}

function withOwnRequest(format: Format): Format {
  if (format === hal) return format;
  return { mediaTypes: format.mediaTypes, render: (resource, req) => format.render(resource, ownRequest(req)) };
}

/** No request goes through this api's router, so a route or middleware on it would never run. */
function refuseRoutes(api: Api, source: Where): void {
  const { define } = api;
  const refuse = (call: string, reason: string): never => {
    throw invalidOption(`${call} on the api of ${source}`, reason);
  };
  for (const method of [...VERBS.map((verb) => verb.toLowerCase()), 'use', 'route', 'param']) {
    const cure = 'Declare the route on a controller, or name one that is served elsewhere with define().';
    Object.assign(api, { [method]: () => refuse(`${method}()`, `this api serves no request. ${cure}`) });
  }
  api.define = (name, path, options) =>
    options?.version === undefined
      ? define(name, path, options)
      : refuse('define()', 'the versions are those of the framework. Leave "version" out, and write the whole path.');
}
