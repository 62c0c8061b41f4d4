import Ajv from 'ajv/dist/2020.js';

export const [JSON_TYPE, HAL, PROBLEM] = ['application/json', 'application/hal+json', 'application/problem+json'];
export const INTEGER = { type: 'integer' };
export const objectOf = (properties, more) => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
  ...more,
});
export const closed = (properties) => objectOf(properties, { additionalProperties: false });
export const arrayOf = (items) => ({ type: 'array', items });
export const ITEM = closed({ id: INTEGER });
export const documentOf = (api) => api.openapi({ title: 'Test' });

/** Whether a value fits a schema of the document, by plain JSON Schema 2020-12. */
export const fits = ({ components }, schema, value) =>
  new Ajv({ strict: false, validateFormats: false }).validate({ ...schema, components }, value);
