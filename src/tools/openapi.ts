import { invalidOption } from '../checks';
import { routeLinksOf } from '../links/maps/link-map';
import { RouteRule } from '../links/maps/route-link';
import { Viewpoint } from '../links/urls/name-resolver';
import { append } from '../lists';
import type { Variable } from '../paths/tokens';
import { textOf } from '../paths/values';
import type { Entry } from '../registry/mounted-route';
import { knownVersion } from '../registry/resolve';
import type { Catalog } from '../registry/route-table';
import { fieldsOf } from '../schemas/fields';
import type { RouteLink } from '../types/link-builder';
import type { Version } from '../versions/version';
import { type Operation, operationsOf } from './openapi-operations';
import { freeName, keyText, SchemaComponents } from './openapi-schemas';

/** The options of `api.openapi()`. */
export interface OpenApiOptions {
  title: string;
  /** The version to describe. Default: the api's default version, else its latest. */
  version?: string;
  /** Where the app mounts the api, such as `/api`. It becomes the document's server. */
  mountPath?: string;
}

type Json = Record<string, unknown>;

/** An OpenAPI 3.1 document. */
export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string };
  servers?: { url: string }[];
  /** Operation Objects by path and method. */
  paths: Record<string, Record<string, Json>>;
  components: { schemas: Json };
}

const STRING = { type: 'string' };

const PROBLEM = {
  type: 'object',
  required: ['type', 'title', 'status', 'detail', 'code'],
  properties: {
    type: STRING,
    title: STRING,
    status: { type: 'integer' },
    detail: STRING,
    code: STRING,
    errors: {
      type: 'array',
      items: { type: 'object', properties: { parameter: STRING, pointer: STRING, detail: STRING } },
    },
  },
};

/** The document for one version. `server` is what goes before the api's paths. */
export function openapi(catalog: Catalog, options: OpenApiOptions, server: string): OpenApiDocument {
  if (options.title === undefined) throw invalidOption('api.openapi()', 'add "title", which OpenAPI requires.');
  const version =
    options.version === undefined
      ? (catalog.defaultVersion ?? catalog.versions.at(-1))
      : knownVersion(catalog, options.version);
  const writer = new Writer(catalog, version);
  const paths: OpenApiDocument['paths'] = {};
  for (const operation of writer.operations) {
    (paths[operation.path] ??= {})[operation.method.toLowerCase()] = writer.describe(operation);
  }
  const document = {
    openapi: '3.1.0',
    info: { title: options.title, version: version ?? '1.0' },
    servers: server === '' ? undefined : [{ url: server }],
    paths,
    components: { schemas: Object.fromEntries(writer.components.schemas) },
  };
  return JSON.parse(JSON.stringify(document)) as OpenApiDocument;
}

/** Writes the Operation Objects of one document. A field that is `undefined` is dropped at the end. */
class Writer {
  readonly components = new SchemaComponents();
  readonly operations: readonly Operation[];
  readonly #byEntry = new Map<Entry, Operation[]>();

  constructor(
    private readonly catalog: Catalog,
    private readonly version: Version | undefined,
  ) {
    this.operations = operationsOf(catalog, version);
    for (const operation of this.operations) append(this.#byEntry, operation.entry, operation);
  }

  describe(operation: Operation): Json {
    const { entry, method, id, others } = operation;
    const { title, query, body, allow } = entry.declaration;
    const parameters = [
      ...[...operation.parameters].map(([variable, name]) => this.#pathParameter(entry, variable, name)),
      ...fieldsOf(query).map(({ name, required, declared }) => {
        return { name, in: 'query', required, schema: this.components.inline(declared, query!) };
      }),
    ];
    const links = this.#links(operation);
    const problem = (description: string): Json => {
      const schema = { $ref: this.components.refTo('Problem', PROBLEM, PROBLEM) };
      return { description, content: { 'application/problem+json': { schema } } };
    };
    const alsoServed = others.map(({ name }) => name).join(', ');
    return {
      operationId: id,
      summary: title,
      description: alsoServed ? `With other values, this path is served by ${alsoServed}.` : undefined,
      deprecated: (entry.place.versions && this.catalog.policy.deprecated.has(this.version!)) || undefined,
      parameters: nonEmpty([...parameters, ...this.#versionParameter(entry, parameters)]),
      requestBody: body && {
        required: true,
        content: { 'application/json': { schema: this.components.inline(body, body) } },
      },
      responses: {
        [method === 'GET' ? '200' : '2XX']: {
          description: 'Success',
          links: nonEmpty(links) && Object.fromEntries(links),
        },
        400: (query ?? body) && problem('The request is malformed'),
        403: allow && problem('The request is not allowed'),
        422: body && problem('The body does not fit its schema'),
      },
    };
  }

  #pathParameter(entry: Entry, { name, type, pattern }: Variable, documented: string): Json {
    const shown = entry.declaration.checks.get(name)?.shown;
    let schema: unknown = { type: 'string', pattern: pattern && `^(?:${pattern})$` };
    if (typeof shown === 'object') schema = this.components.inline(shown, shown);
    else if (shown === 'int') schema = { type: 'integer' };
    else if (shown === 'uuid') schema = { type: 'string', format: 'uuid' };
    // A schema's pattern has no flags, so one that ignores case can't be stated.
    else if (shown && /\/[gmuy]*$/.test(shown)) {
      schema = { type: 'string', pattern: `^(?:${shown.slice(1, shown.lastIndexOf('/'))})$` };
    }
    const description = type === 'wildcard' ? 'One or more path segments' : undefined;
    return { name: documented, in: 'path', required: true, description, schema };
  }

  #versionParameter({ place }: Entry, others: readonly Json[]): Json[] {
    const { policy, defaultVersion } = this.catalog;
    const [name, where] = policy.query === undefined ? [policy.header, 'header'] : [policy.query, 'query'];
    const isDeclared = others.some((other) => other.name === name && other.in === where);
    if (!place.versions || place.hasVersionInPath || name === undefined || isDeclared) return [];
    const schema = { type: 'string', enum: [this.version] };
    return [{ name, in: where, required: this.version !== defaultVersion, schema }];
  }

  /** A Link Object for each entry of the link map that names a route of this document. */
  #links(from: Operation): [string, Json][] {
    const map = (from.entry.declaration.links ?? {}) as Json;
    const viewpoint = Viewpoint.of(from.entry.scope, this.version);
    const keys = new Set<string>();
    return Object.entries(map).flatMap(([relation, value]) =>
      routeLinksOf(value).flatMap((link): [string, Json][] => {
        const rule = RouteRule.unlessLacking(viewpoint, link, undefined);
        const object = rule && this.#link(from, link, rule);
        return object ? [[freeName(keyText(relation), keys), object]] : [];
      }),
    );
  }

  #link(from: Operation, link: RouteLink<object, string>, rule: RouteRule): Json | undefined {
    const { target, sources, queryFields } = rule;
    if (target.version !== undefined && target.version !== this.version) return undefined;
    const fixed = { ...link.values } as Json;
    const namesOf = ({ parameters }: Operation): string[] => [...parameters.keys()].map(({ name }) => name);
    // Data is taken to have an optional value if the request for it had that value.
    const needed = sources.filter(
      ({ slot, isNamed }) =>
        !slot.optional || isNamed || fixed[slot.name] !== undefined || namesOf(from).includes(slot.name),
    );
    const to = this.#byEntry
      .get(target.entry)
      ?.findLast((one) => one.method === target.method && needed.every(({ slot }) => namesOf(one).includes(slot.name)));
    if (!to) return undefined;

    const inBody = (field: string): string => `$response.body#/${field.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    const inPath = [...to.parameters].map(([{ name }, documented]) => {
      const { slot, field, isNamed } = sources.find((source) => source.slot.name === name)!;
      const isShared =
        slot.mountKey && from.entry.pattern.parameters.some(({ mountKey }) => mountKey === slot.mountKey);
      const own = [...from.parameters].find(([variable]) => variable.name === name)?.[1];
      return [
        documented,
        textOf(fixed[name]) ?? (isShared && own && !isNamed ? `$request.path.${own}` : inBody(field)),
      ];
    });
    const declared = fieldsOf(target.entry.declaration.query).map(({ name }) => name);
    const inQuery = [
      ...queryFields.map(([key, field]) => [key, inBody(field)]),
      ...Object.entries({ ...fixed, ...link.query }).map(([key, value]) => [key, textOf(value)]),
    ].filter(([key]) => declared.includes(key!) && !namesOf(to).includes(key!));
    const versionKey = target.carried && this.catalog.policy.query;
    const parameters = [...inPath, ...inQuery, ...(versionKey ? [[versionKey, target.carried]] : [])];
    return {
      operationId: to.id,
      description: link.title,
      parameters: nonEmpty(parameters) && Object.fromEntries(parameters),
    };
  }
}

function nonEmpty<List extends readonly unknown[]>(list: List): List | undefined {
  return list.length > 0 ? list : undefined;
}
