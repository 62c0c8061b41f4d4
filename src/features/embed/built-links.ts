// The links that a response was given. Only objects tell them from a `_links` in the data, so they are noted before a
// wrapper or a replacer runs, and are looked for in the text afterwards.
import { isObject } from '../../checks';
import { escapePath, splitTarget, trimSlashes } from '../../http/urls';
import { adaptSetting } from '../../internals/express-response';
import { mayHoldResources } from '../../links/resources/create-resource';
import { type Replacer, replacerForStandIns, replacerOf } from '../../links/resources/replacer';
import { Resource } from '../../links/resources/resource';
import { jsonOf, originalOf } from '../../links/resources/stand-ins';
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
  /** The objects around the one that is being searched, and those that have no links in them. */
  readonly #skipped = new Set<object>();
  readonly #met = new Set<unknown>();
  #count = 0;
  #mount: string | undefined = undefined;

  constructor(
    private readonly state: RequestState,
    body: unknown,
  ) {
    this.#search(body, '');
    if (typeof replacerOf(state.req) === 'function') this.#watchReplacer();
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
    if (typeof value !== 'object' || value === null || this.#skipped.has(value)) return;
    if (value instanceof Date || ArrayBuffer.isView(value)) return;
    const count = this.#count;
    this.#skipped.add(value);
    if (value instanceof Resource) {
      this.#note(value.links, path);
      this.#searchMembers(value.data, path);
      this.#searchMembers(value.embedded, `${path}/_embedded`);
    } else if (originalOf(value) || mayHoldResources()) {
      const json = jsonOf(value, path.slice(path.lastIndexOf('/') + 1));
      if (isObject(json) && isMarkedBuilt(json._links)) this.#note(json._links as Links, path);
      if (Array.isArray(json)) for (const item of json) this.#search(item, path);
      else if (isObject(json)) this.#searchMembers(json, path);
    }
    // One with links may stand in another place too.
    if (this.#count > count) this.#skipped.delete(value);
  }

  #searchMembers(object: object, path: string): void {
    for (const [key, member] of Object.entries(object)) {
      if (key !== '_links' && typeof member === 'object') this.#search(member, `${path}/${key}`);
    }
  }

  /** The rows that a replacer makes, as of a `Set`, get their links only as they are written. */
  #watchReplacer(): void {
    const noteIfNew = (links: unknown): void => {
      if (isMarkedBuilt(links) && !this.#met.has(links)) this.#note(links as Links, '');
    };
    adaptSetting(this.state.res, 'json replacer', (ofApp: Replacer): Replacer => {
      const replacer = replacerForStandIns(ofApp);
      if (typeof replacer !== 'function') return replacer;
      return function (key, value) {
        noteIfNew(value);
        return replacer.call(this, key, value);
      };
    });
  }

  #note(links: Links, path: string): void {
    this.#count++;
    this.#met.add(links);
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
