// The schema of `_links`, for one link map.
import { routeLinksOf } from '../../links/maps/link-map';
import { flatten } from '../../lists';
import type { RouteLink } from '../../types/link-builder';
import type { Json } from './json';
import { NamedSchema } from './schemas';

const STRING = { type: 'string' };

const LINK = {
  $ref: new NamedSchema('Link', {
    type: 'object',
    required: ['href'],
    properties: {
      href: STRING,
      templated: { type: 'boolean', description: 'True if `href` is a URI template' },
      method: { type: 'string', description: 'There only when it is not GET' },
      title: STRING,
      type: STRING,
      name: STRING,
      profile: STRING,
      hreflang: STRING,
      deprecation: STRING,
    },
  }),
};
const LINKS = { type: 'array', items: LINK };
const WITH_TAG = { type: 'object', properties: { etag: { type: 'string', description: 'Send it as If-Match' } } };
const ONE_OR_MORE = { anyOf: [LINK, LINKS] };

/** Links that a handler gives, whose relations no declaration shows. */
export const ANY_LINKS = { type: 'object', properties: { self: LINK }, additionalProperties: ONE_OR_MORE };

export const PAGING_RELATIONS = ['self', 'first', 'prev', 'next', 'last'];

/** The `operationId` that each link leads to. It is `undefined` where the document has none for it. */
export interface LinkTargets {
  ofPaging: string | undefined;
  ofEntry(entry: RouteLink<object, string>): string | undefined;
}

/** What gives one object its links. */
interface LinkSources {
  map: object | undefined;
  hasPaging: boolean;
  /** Whether the map's `self` is sure to be there. */
  hasSelf: boolean;
  /** Given with `typedLinks`. */
  targets: LinkTargets | undefined;
}

/** A relation may be missing, for its data or its user, so none is required but a `self` that is sure to be there. */
export function linksSchema({ map, hasPaging, hasSelf, targets }: LinkSources): Json {
  const ofPaging = linkTo(targets?.ofPaging);
  const properties = new Map(hasPaging ? PAGING_RELATIONS.map((relation) => [relation, ofPaging]) : []);
  for (const [relation, entry] of Object.entries(map ?? {})) {
    if (!entry || relation === '__proto__') continue;
    // Paging's link replaces the map's. Only its `self` always does, so any other may lead to either place.
    if (!properties.has(relation)) properties.set(relation, schemaOfEntry(entry, targets));
    else if (relation !== 'self') properties.set(relation, schemaOfEntry(entry, undefined));
  }
  return {
    type: 'object',
    required: hasSelf || hasPaging ? ['self'] : undefined,
    properties: Object.fromEntries(properties),
  };
}

function schemaOfEntry(entry: unknown, targets: LinkTargets | undefined): Json {
  if (typeof entry === 'function') return ONE_OR_MORE;
  const targetOf = (item: unknown): string | undefined => {
    const [link] = routeLinksOf(item);
    return link && targets?.ofEntry(link);
  };
  if (!Array.isArray(entry) && routeLinksOf(entry)[0]?.each === undefined) return oneLink(entry, targetOf(entry));
  const ids = new Set(flatten([entry]).filter(Boolean).map(targetOf));
  if (ids.size === 0 || ids.has(undefined)) return LINKS;
  const forms = [...ids].map(linkTo);
  return { type: 'array', items: forms.length === 1 ? forms[0] : { anyOf: forms } };
}

function oneLink(entry: unknown, id: string | undefined): Json {
  return routeLinksOf(entry)[0]?.revision === undefined ? linkTo(id) : { allOf: [linkTo(id), WITH_TAG] };
}

/** A link whose type names its operation, or a plain one. */
function linkTo(id: string | undefined): Json {
  if (id === undefined) return LINK;
  const operationId = { type: 'string', const: id, description: 'Where the link leads. For types only: never sent.' };
  return { $ref: new NamedSchema(`LinkTo${id}`, { allOf: [LINK, { type: 'object', properties: { operationId } }] }) };
}
