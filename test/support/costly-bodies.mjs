// Small bodies that cost plain ajv seconds, or all of its memory. The tests and the benchmark share them.

export const objectOf = (properties, more) => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
  ...more,
});

const listOfFilters = { type: 'array', items: { $ref: '#' } };

/** `and`, `or` and `eq`. `field` is the schema of the leaf's one string. */
export function filterSchema({ union = 'oneOf', isTagLast = false, field = { type: 'string' } } = {}) {
  const group = (op) =>
    objectOf(isTagLast ? { args: listOfFilters, op: { const: op } } : { op: { const: op }, args: listOfFilters });
  return { [union]: [group('and'), group('or'), objectOf({ op: { const: 'eq' }, field })] };
}

/** A filter whose forms have no constant to tell them apart. */
export function untaggedFilterSchema(field = { type: 'string' }) {
  const group = (pattern) => objectOf({ args: listOfFilters, op: { type: 'string', pattern } });
  return { oneOf: [group('^and$'), group('^or$'), objectOf({ field })] };
}

export function nestedFilter(levels, field = 'name') {
  let filter = { op: 'eq', field };
  for (let level = 0; level < levels; level++) filter = { op: 'or', args: [filter] };
  return filter;
}

export const EMAIL = { type: 'string', maxLength: 254, pattern: '^\\S+@\\S+\\.\\S+$' };
export const almostEmail = (pairs) => `${'@.'.repeat(pairs)} `;
export const MAP_OF_LISTS = { type: 'object', additionalProperties: { type: 'array', items: { type: 'string' } } };

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
// Nesting has a limit, so a filter grows in width.
const filters = (scale, ...nested) => ({ op: 'or', args: times(scale, () => nestedFilter(...nested)) });

/** For each: the schema, the body at a scale (1 is the usual size), and whether it is valid. */
export const COSTLY_BODIES = {
  'Filter, 24 levels': [filterSchema(), (scale) => filters(scale, 23), true],
  'Filter, bad leaf at 18 levels': [filterSchema(), (scale) => filters(scale, 17, 5), false],
  'Filter with `args` first, 22 levels': [filterSchema({ isTagLast: true }), (scale) => filters(scale, 21), true],
  'Filter with no tag, bad leaf at 24 levels': [untaggedFilterSchema(), (scale) => filters(scale, 23, 5), false],
  'Slow `pattern`, past `maxLength`': [
    objectOf({ email: EMAIL }),
    (scale) => ({ email: almostEmail(2000 * scale) }),
    false,
  ],
  'Slow `pattern`, past `maxItems`': [
    { type: 'array', maxItems: 3, items: EMAIL },
    (scale) => times(380 * scale, () => almostEmail(126)),
    false,
  ],
  'Long key over wrong items': [
    MAP_OF_LISTS,
    (scale) => ({ ['k'.repeat(90_000 * scale)]: times(4900 * scale, () => 1) }),
    false,
  ],
  '`uniqueItems` of objects': [
    { type: 'array', uniqueItems: true },
    (scale) => times(8000 * scale, (id) => ({ id })),
    true,
  ],
  '`format: url` of colons': [
    objectOf({ site: { type: 'string', format: 'url' } }),
    (scale) => ({ site: `http://${':'.repeat(90_000 * scale)}` }),
    false,
  ],
};
