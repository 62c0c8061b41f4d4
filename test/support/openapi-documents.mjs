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

// Compiling the meta-schema is slow, so one ajv checks every schema against it.
const meta = new Ajv({ strict: false, validateFormats: false });
const checked = (schema) => meta.validateSchema(schema, true) && schema;

const compiled = new Map();

/** Whether a value fits a schema of the document, by plain JSON Schema 2020-12. */
export function fits({ components }, schema, value) {
  const whole = { ...schema, components };
  const key = JSON.stringify(whole);
  const options = { strict: false, validateFormats: false, validateSchema: false, code: { optimize: false } };
  if (!compiled.has(key)) compiled.set(key, new Ajv({ ...options, meta: false }).compile(checked(whole)));
  return compiled.get(key)(value);
}
