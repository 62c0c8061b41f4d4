// The links that a response was given. Only objects tell them from a `_links` in the data, so they are noted before a
// wrapper or a replacer runs, and are looked for in the text afterwards.
import { isObject } from '../../checks';
import { escapePath, splitTarget, trimSlashes } from '../../http/urls';
import { Resource } from '../../links/resources/resource';
import { isGet, isMarkedBuilt, routeOfLink } from '../../links/urls/link';
import { listOf } from '../../lists';
import type { MountedRoute } from '../../registry/mounted-route';
import type { RequestState } from '../../request/request-state';
import type { Link, Links } from '../../types/link';

/** A link of a body. */
export interface Noted {
  /** `undefined` for a relation that is an empty array. */
  readonly link: Link | undefined;
  /** The keys that lead to the object that has it, each after a slash. Indexes are left out. */
  readonly path: string;
}

/** Where a link leads within the process. */
export interface Target {
  readonly url: string;
  readonly route: MountedRoute;
}

const keyOf = (relation: string, href: unknown): string => `${relation}\n${typeof href === 'string' ? href : ''}`;

export class BuiltLinks {
  readonly #noted = new Map<string, Noted[]>();
  readonly #around = new Set<object>();
  #mount: string | undefined = undefined;

  constructor(
    private readonly state: RequestState,
    body: unknown,
  ) {
    this.#search(body, '');
  }

  /** Each place that was given this link. Without `href`, each that was given an empty array. */
  find(relation: string, href: unknown): readonly Noted[] | undefined {
    return this.#noted.get(keyOf(relation, href));
  }

  /** `undefined` unless this api built the link, as it now reads, to one of its named GET routes. */
  targetOf(link: Link): Target | undefined {
    const route = routeOfLink(link);
    if (route?.name === undefined || link.templated || !isGet(link) || !route.serves('GET')) return undefined;
    const { state } = this;
    if (!state.table.byName.get(route.name)?.some(({ declared }) => declared === route.declared)) return undefined;
    const mount = (this.#mount ??= mountAsSent(state));
    // A link to the request's own URL keeps what middleware has cut off its path.
    for (const base of [state.base, state.prefix + escapePath(mount)]) {
      const beneath = link.href.slice(base.length).split('#', 1)[0]!;
      if (!link.href.startsWith(base) || !/^(?:[/?]|$)/.test(beneath)) continue;
      if (!route.wholePath.match(beneath.split('?', 1)[0] || '/')) continue;
      const url = mount + beneath;
      return { url: url.startsWith('/') ? url : `/${url}`, route };
    }
    return undefined;
  }

  #search(value: unknown, path: string): void {
    if (typeof value !== 'object' || value === null || this.#around.has(value) || ArrayBuffer.isView(value)) return;
    this.#around.add(value);
    if (value instanceof Resource) {
      this.#note(value.links, path);
      this.#searchMembers(value.data, path);
      this.#searchMembers(value.embedded, `${path}/_embedded`);
    } else if (typeof (value as { toJSON?: unknown }).toJSON === 'function') {
      // It is written by that, and not searched.
    } else if (Array.isArray(value)) {
      for (const item of value) this.#search(item, path);
    } else {
      if (isObject(value) && isMarkedBuilt(value._links)) this.#note(value._links as Links, path);
      this.#searchMembers(value, path);
    }
    this.#around.delete(value);
  }

  #searchMembers(object: object, path: string): void {
    for (const [key, member] of Object.entries(object)) {
      if (key !== '_links' && typeof member === 'object') this.#search(member, `${path}/${key}`);
    }
  }

  #note(links: Links, path: string): void {
    for (const [relation, value] of Object.entries(links)) {
      const all = listOf(value);
      for (const link of all.length > 0 ? all : [undefined]) {
        const key = keyOf(relation, link?.href);
        const noted = this.#noted.get(key);
        if (noted) noted.push({ link, path });
        else this.#noted.set(key, [{ link, path }]);
      }
    }
  }
}

/** The request's `originalUrl` up to the end of the api's mount. Middleware may have rewritten either side of that. */
function mountAsSent({ req, entrance, firstPath }: RequestState): string {
  const sent = trimSlashes(splitTarget(req.originalUrl).path);
  const beneath = trimSlashes(firstPath);
  if (sent.endsWith(entrance.mount + beneath)) return sent.slice(0, sent.length - beneath.length);
  const at = entrance.mount === '' ? -1 : `${sent}/`.indexOf(`${entrance.mount}/`);
  if (at >= 0) return sent.slice(0, at + entrance.mount.length);
  return sent.endsWith(beneath) ? sent.slice(0, sent.length - beneath.length) : entrance.mount;
}
