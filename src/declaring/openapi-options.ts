// Checks the options that describe an api: `response`, and `openapi` on the api, a router or a route.
import {
  BOOLEAN,
  checkOptions,
  invalidOption,
  isPlainObject,
  OBJECT,
  type Rule,
  show,
  STRING,
  TEXT,
  TEXTS,
} from '../checks';
import { messageOf } from '../errors/error';
import type { DeclaredRoute, OpenApiMembers } from '../registry/declared';
import { type PreparedSchema, prepareSchema, SCHEMA } from '../schemas/prepare';
import { isStandardSchema } from '../schemas/standard';
import { lazily, type Where } from '../where';

export const RESPONSE: Rule = [
  (value) => isPlainObject(value) && !isStandardSchema(value),
  'schemas by status, as in { 200: schema, 404: null }',
];
export const OPERATION: Rule = [(value) => value === false || isPlainObject(value), 'a plain object, or false'];

const OBJECTS: Rule = [(value) => Array.isArray(value) && value.every(isPlainObject), 'an array of objects'];

// OpenAPI 3.1 §4.8.10 and §4.8.1.
const OPERATION_MEMBERS: Record<string, Rule> = {
  summary: STRING,
  description: STRING,
  tags: TEXTS,
  security: OBJECTS,
  operationId: TEXT,
  deprecated: BOOLEAN,
  externalDocs: OBJECT,
  parameters: OBJECTS,
  requestBody: OBJECT,
  responses: OBJECT,
  callbacks: OBJECT,
  servers: OBJECTS,
};
const DOCUMENT_MEMBERS: Record<string, Rule> = {
  info: OBJECT,
  tags: OBJECTS,
  security: OBJECTS,
  components: OBJECT,
  servers: OBJECTS,
  externalDocs: OBJECT,
  paths: OBJECT,
  webhooks: OBJECT,
  jsonSchemaDialect: TEXT,
  openapi: TEXT,
};

/** The schemas of `response`, which has passed `RESPONSE`. */
export function readResponses(given: object | undefined, where: Where): DeclaredRoute['responses'] {
  if (given === undefined) return undefined;
  const responses = new Map<number, PreparedSchema | null>();
  for (const [status, schema] of Object.entries(given) as [string, unknown][]) {
    if (!/^[1-5]\d\d$/.test(status)) {
      const cure = 'Give each schema under a status from 100 to 599, as in { 200: schema }.';
      throw invalidOption(where, `${show(status)} in "response" is no status. ${cure}`);
    }
    const option = `response.${status}`;
    if (schema !== null && !SCHEMA[0](schema)) {
      throw invalidOption(where, `"${option}" must be null, or ${SCHEMA[1]}, not ${show(schema)}.`);
    }
    responses.set(Number(status), schema === null ? null : prepareSchema(schema as object, where, option));
  }
  if (responses.size > 0) return responses;
  throw invalidOption(where, '"response" is empty. List a status, as in { 200: schema }, or leave it out.');
}

/** The `openapi` of a route, which has passed `OPERATION`. */
export function readOperation(given: object | false | undefined, where: Where): DeclaredRoute['openapi'] {
  return (
    given &&
    readMembers(
      given,
      OPERATION_MEMBERS,
      lazily(() => `${where}, "openapi"`),
    )
  );
}

/** The same for a router. */
export function readOperations(given: object | false | undefined, where: Where): DeclaredRoute['openapi'] {
  const members = readOperation(given, where);
  if (!members || members.operationId === undefined) return members;
  throw invalidOption(where, 'two operations can\'t share an "operationId". Give it to a route, or use "namePrefix".');
}

/** Members for the whole document. */
export function readDocument(given: object | undefined, where: Where): OpenApiMembers | undefined {
  return given && readMembers(given, DOCUMENT_MEMBERS, where);
}

function readMembers(given: object, rules: Record<string, Rule>, where: Where): OpenApiMembers {
  checkOptions(Object.fromEntries(Object.entries(given).filter(([key]) => !key.startsWith('x-'))), rules, where);
  try {
    return JSON.parse(JSON.stringify(given)) as OpenApiMembers;
  } catch (error) {
    throw invalidOption(where, `it can't be written as JSON (${messageOf(error).split('\n')[0]}). Give plain data.`);
  }
}
