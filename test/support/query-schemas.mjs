export const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
export const object = (properties, more) => ({ type: 'object', properties, ...more });
export const list = (items, more) => ({ type: 'array', items, ...more });

export const SEARCH = object({
  q: string,
  max: integer,
  tag: list(string),
  filter: object({ state: string, ids: list(integer), price: object({ max: integer }) }),
  sort: list(object({ by: string, up: { type: 'boolean' } })),
  stock: { type: 'object', additionalProperties: integer },
  any: {},
});
