// The warning `LINKS_UNUSED`: a route has link maps, and its response gets no links from them.
import type { OutgoingHttpHeader } from 'http';
import { WARNINGS } from '../errors/warnings';
import { isSuccess } from '../http/status';
import { Resource } from '../links/resources/resource';
import { hasFields, jsonOf } from '../links/resources/stand-ins';
import { warn, warnSafely } from '../links/warnings';
import type { DeclaredRoute, LinkMapTree } from '../registry/declared';
import type { MountedRoute } from '../registry/mounted-route';
import { type RequestState, stateOf } from '../request/request-state';
import type { ResolvedMapTree } from './map-tree';
import { isSent } from './walk';

/** Where a search for the paths of `linksAt` ended, and the keys that it found there. */
interface Miss {
  tree: LinkMapTree;
  keys: string[];
}

/** Warns if none of the paths of `linksAt` leads to a key that is there. `json` is what `jsonOf` gave for the body. */
export function warnIfNoPathLeads(tree: ResolvedMapTree, body: unknown, json: unknown): void {
  if (tree.children.size === 0 || typeof json !== 'object') return;
  const miss = search(tree, body, json);
  if (miss === undefined) return;
  const { context } = tree;
  const wanted = [...miss.tree.children.keys()];
  warn(context, WARNINGS.linksUnused(context.position.route?.name, miss.tree.path, wanted, miss.keys));
}

/** `undefined` at the first path that is there. An empty array or `null` on the way counts as there. */
function search(tree: LinkMapTree, value: unknown, json: unknown): Miss | undefined {
  if (json === null || json === undefined) return undefined;
  const fields = value instanceof Resource ? value.data : hasFields(value, json) ? json : undefined;
  let miss: Miss | undefined;
  const isThere = (inner: LinkMapTree, member: unknown, key: string | number): boolean => {
    const found = search(inner, member, member instanceof Resource ? member : jsonOf(member, key));
    miss ??= found;
    return found === undefined;
  };
  if (Array.isArray(json)) return json.some((item, index) => isThere(tree, item, index)) ? undefined : miss;
  const relations = value instanceof Resource ? Object.keys(value.embedded) : [];
  if (relations.some((relation) => tree.children.get('_embedded')?.children.get(relation)?.map)) return undefined;
  for (const [key, child] of tree.children) {
    if (fields && isSent(fields, key) && (child.map || isThere(child, fields[key], key))) return undefined;
  }
  return miss ?? { tree, keys: Object.keys(fields ?? {}) };
}

/** The routes whose maps have been applied, or that have been warned of. */
const settled = new WeakSet<DeclaredRoute>();

/** Notes that the route's answer went through its link maps. */
export function noteMapsApplied(declared: DeclaredRoute): void {
  settled.add(declared);
}

/** Until a route's maps have been applied once, looks out for JSON that leaves by another way than its `res.json`. */
export function watchForBypass(state: RequestState, route: MountedRoute): void {
  const { declared } = route;
  if (settled.has(declared) || route.isMiddleware) return;
  const { res } = state;
  const end = res.end as (...args: unknown[]) => typeof res;
  res.end = function (this: typeof res, ...args: unknown[]): typeof res {
    const answering = state.position.route;
    // To fall through to another route is ordinary.
    const isOthers = answering !== undefined && answering !== route && !answering.isMiddleware;
    const isOwn = !settled.has(declared) && stateOf(state.req) === state && !state.hasEndedLinks && !isOthers;
    if (isOwn && isSuccess(res.statusCode) && isJson(res.getHeader('Content-Type'), args[0])) {
      settled.add(declared);
      const warning = WARNINGS.linksBypassed(String(route), route.name, answering !== route);
      warnSafely(state.settings, warning, `LINKS_UNUSED ${route}`);
    }
    return end.apply(this, args);
  };
}

/** `res.send` gives text the type of HTML, and `res.jsonp` may give it that of a script. */
function isJson(type: OutgoingHttpHeader | undefined, body: unknown): boolean {
  const start =
    typeof body === 'string' ? body.slice(0, 16) : Buffer.isBuffer(body) ? body.toString('latin1', 0, 16) : '';
  if (/[/+]json\b/i.test(String(type))) return start !== '';
  return /^(?:\/\*\*\/ typeof |\s*(?:\{\s*["}]|\[\s*[{\]]))/.test(start) && !/event-stream|ndjson/i.test(String(type));
}
