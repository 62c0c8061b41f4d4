// The schema of `_links`, for one link map.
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
const ONE_OR_MORE = { anyOf: [LINK, LINKS] };

/** Links that a handler gives, whose relations no declaration shows. */
export const ANY_LINKS = { type: 'object', properties: { self: LINK }, additionalProperties: ONE_OR_MORE };

const PAGING_RELATIONS = ['self', 'first', 'prev', 'next', 'last'];

/** A relation may be missing, for its data or its user, so none is required but a `self` that is sure to be there. */
export function linksSchema(map: object | undefined, hasPaging: boolean, hasSelf: boolean): Json {
  const ofMap = Object.entries(map ?? {})
    .filter(([relation, entry]) => entry && relation !== '__proto__')
    .map(([relation, entry]) => [relation, schemaOfEntry(entry)]);
  const ofPaging = hasPaging ? PAGING_RELATIONS.map((relation) => [relation, LINK]) : [];
  return {
    type: 'object',
    required: hasSelf ? ['self'] : undefined,
    properties: Object.fromEntries([...ofPaging, ...ofMap]),
  };
}

function schemaOfEntry(entry: unknown): Json {
  if (Array.isArray(entry)) return LINKS;
  return typeof entry === 'function' ? ONE_OR_MORE : LINK;
}
