// The Responses Object of one operation.
import { STATUS_CODES } from 'http';
import { problemSchema } from '../../errors/problems';
import type { Relations } from '../../features/feature';
import { JSON_TYPE } from '../../formats/negotiation';
import { isSuccess } from '../../http/status';
import type { Keywords } from '../../schemas/schema';
import { sentSchemaOf } from '../../schemas/sent';
import { subschemaOf } from '../../schemas/subschema';
import { type Json, objectOf } from './json';
import type { LinkObjects } from './link-objects';
import { NO_MAPS, withLinks } from './linked-body';
import type { Operation } from './operations';
import { partSchemas, type PartTargets } from './part-schemas';
import { documentSchema, NamedSchema } from './schemas';

/** The options of an api that decide what its responses look like. */
export interface SendOptions {
  /** What `res.resource` sends to a client that takes any type. */
  resourceType: string;
  jsonLinks: boolean;
  /** Whether `onProblem` answers in place of the problem document. */
  hasOwnProblems: boolean;
}

const PROBLEM_TYPE = 'application/problem+json';
/** The types that are the data with `_links`. */
const HAL_TYPES = ['application/hal+json', 'application/prs.hal-forms+json'];

const ANY_JSON: Keywords = {};
const STRING = { type: 'string' };
const PROBLEM = { $ref: new NamedSchema('Problem', problemSchema) };

/** Writes the responses of one document's operations. */
export class Responses {
  constructor(
    private readonly options: SendOptions,
    private readonly linkObjects: LinkObjects,
    private readonly typedLinks: boolean,
  ) {}

  of(operation: Operation): Json {
    const { responses } = operation.route;
    const { query, body, features } = operation.route.declared;
    const listed = new Map<number | string, Json>();
    for (const [status, schema] of responses ?? []) {
      const sent = schema === null ? undefined : sentSchemaOf(schema);
      const description = STATUS_CODES[status] ?? `Status ${status}`;
      listed.set(status, {
        description,
        headers: isSuccess(status) ? headersOf(operation, status, sent) : undefined,
        ...(sent &&
          (isSuccess(status) ? this.#success(operation, sent) : { content: failureContent(sent, schema!.given) })),
      });
    }
    if (![...(responses?.keys() ?? [])].some((status) => status < 400)) {
      listed.set(operation.method === 'GET' ? 200 : '2XX', {
        description: 'Success',
        headers: headersOf(operation, 200, ANY_JSON),
        ...this.#success(operation, ANY_JSON),
      });
    }
    const addProblem = (status: number, description: string): void => {
      const own = listed.get(status);
      if (own && this.options.hasOwnProblems) return;
      const content = own?.content as Record<string, Json> | undefined;
      const other = content?.[PROBLEM_TYPE]?.schema;
      const schema = other && other !== PROBLEM ? { anyOf: [PROBLEM, other] } : PROBLEM;
      listed.set(status, { description, ...own, content: { ...content, [PROBLEM_TYPE]: { schema } } });
    };
    if (query ?? body) addProblem(400, 'The request is malformed');
    for (const { openapi } of features) {
      for (const [status, text] of Object.entries(openapi?.problems ?? {})) addProblem(Number(status), text);
    }
    if (body) addProblem(422, 'The body does not fit its schema');
    for (const [status, response] of listed) {
      // RFC 9110 §6.4.1
      if (operation.method === 'HEAD' || status === 204 || status === 304) {
        response.content = response.links = undefined;
      }
    }
    return Object.fromEntries(listed);
  }

  /** A declaration does not show whether its handler calls `res.json` or `res.resource`, so an object has both types. */
  #success(operation: Operation, sent: Keywords): Json {
    const { resourceType } = this.options;
    const described = subschemaOf(sent);
    const embeds = operation.route.declared.features.find(({ openapi }) => openapi?.embeds)?.openapi!.embeds;
    const linked = (mayBeResource: boolean): unknown => this.#linked(operation, sent, mayBeResource, embeds);
    const content: Json = { [JSON_TYPE]: { schema: linked(false) } };
    if ((described.takesObject || described.isUnknown) && resourceType !== JSON_TYPE) {
      content[resourceType] = { schema: HAL_TYPES.includes(resourceType) ? linked(true) : ANY_JSON };
    }
    return { content, links: this.linkObjects.of(operation, described) };
  }

  #linked(operation: Operation, sent: Keywords, mayBeResource: boolean, embeds: Relations | undefined): unknown {
    if (sent === ANY_JSON) return ANY_JSON;
    const { maps = NO_MAPS, paging } = operation.route.declared;
    const parts: PartTargets = {
      ofPaging: (inner) => this.#part(operation, inner),
      ofEntry: (entry, inner) => this.#part(this.linkObjects.operationOf(operation, entry), inner),
    };
    return withLinks(documentSchema(sent), subschemaOf(sent), {
      maps,
      hasPaging: paging !== undefined,
      areSure: this.options.jsonLinks || mayBeResource,
      mayBeResource,
      fieldsOfSelf: (map) => this.linkObjects.fieldsOfSelf(operation, map),
      targets: this.typedLinks ? this.linkObjects.targetsOf(operation) : undefined,
      partsOf: embeds?.size ? (map, hasPaging) => partSchemas(map, hasPaging, embeds, parts) : undefined,
    });
  }

  /** What a GET of this operation gives as HAL. `undefined` where it is no GET, and so is never embedded. */
  #part(operation: Operation | undefined, embeds: Relations): unknown {
    if (operation && operation.method !== 'GET') return undefined;
    const schema = operation?.route.responses?.get(200);
    return schema ? this.#linked(operation!, sentSchemaOf(schema), true, embeds) : ANY_JSON;
  }
}

function headersOf({ route }: Operation, status: number, sent: Keywords | undefined): Json | undefined {
  const headers: [string, Json][] = [];
  if (status === 201) headers.push(['Location', { description: 'The URL of what was created', schema: STRING }]);
  if (route.declared.paging && sent && subschemaOf(sent).takesArray) {
    headers.push(['Link', { description: 'The links to other pages (RFC 8288)', schema: STRING }]);
  }
  for (const { openapi } of sent ? route.declared.features : []) {
    headers.push(...(Object.entries(openapi?.headers ?? {}) as [string, Json][]));
  }
  return objectOf(headers);
}

/** A handler that sends a problem document (RFC 9457) most likely gives it that type too. */
function failureContent(sent: Keywords, given: object): Json {
  if (given === problemSchema) return { [PROBLEM_TYPE]: { schema: PROBLEM } };
  const { names } = subschemaOf(sent);
  const isProblem = names.has('title') && ['type', 'status', 'detail'].some((name) => names.has(name));
  const media = { schema: documentSchema(sent) };
  return { [JSON_TYPE]: media, [PROBLEM_TYPE]: isProblem ? media : undefined };
}
