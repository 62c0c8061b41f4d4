import { invalidOption } from '../../checks';
import { routeLinksOf } from '../../links/maps/link-map';
import { ResolvedRouteLink } from '../../links/maps/route-link';
import { NameResolver } from '../../links/urls/name-resolver';
import { append } from '../../lists';
import type { Variable } from '../../paths/tokens';
import { textOf } from '../../paths/values';
import type { OpenApiMembers } from '../../registry/declared';
import type { MountedRoute } from '../../registry/mounted-route';
import { knownVersion } from '../../registry/resolve';
import type { RouteTable } from '../../registry/route-table';
import { fieldsOf } from '../../schemas/fields';
import type { RouteLink } from '../../types/link-builder';
import type { Version } from '../../versions/version';
import { type Operation, operationsOf } from './operations';
import { freeName, keyText, SchemaComponents } from './components';

/** The options of `api.openapi()`. */
export interface OpenApiOptions {
  /** Default: the `info.title` of `document`. OpenAPI requires one. */
  title?: string;
  /** The version to describe. Default: the api's default version, else its latest. */
  version?: string;
  /** Where the app mounts the api, such as `/api`. It becomes the document's server. */
  mountPath?: string;
  /**
   * Members for the document, merged over the generated ones and those of `hateoas({ openapi })`.
   * @example
   * api.openapi({ title: 'Shop', document: { info: { description: 'Tea by post' }, security: [{ token: [] }] } });
   */
  document?: object;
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
export function openapi(
  table: RouteTable,
  options: OpenApiOptions,
  server: string,
  members: readonly (OpenApiMembers | undefined)[],
): OpenApiDocument {
  if (options.title === undefined) throw invalidOption('api.openapi()', 'add "title", which OpenAPI requires.');
  const version =
    options.version === undefined
      ? (table.defaultVersion ?? table.versions.at(-1))
      : knownVersion(table, options.version);
  const writer = new Writer(table, version);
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
  return JSON.parse(JSON.stringify(Object.assign(document, ...members))) as OpenApiDocument;
}

/** Writes the Operation Objects of one document. A field that is `undefined` is dropped at the end. */
class Writer {
  readonly components = new SchemaComponents();
  readonly operations: readonly Operation[];
  readonly #byRoute = new Map<MountedRoute, Operation[]>();

  constructor(
    private readonly table: RouteTable,
    private readonly version: Version | undefined,
  ) {
    this.operations = operationsOf(table, version);
    for (const operation of this.operations) append(this.#byRoute, operation.route, operation);
  }

  describe(operation: Operation): Json {
    const { route, method, id, others } = operation;
    const { title, query, body, allow } = route.declared;
    const parameters = [
      ...[...operation.parameters].map(([variable, name]) => this.#pathParameter(route, variable, name)),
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
      deprecated: (route.versions && this.table.versioning.deprecated.has(this.version!)) || undefined,
      parameters: nonEmpty([...parameters, ...this.#versionParameter(route, parameters)]),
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

  #pathParameter(route: MountedRoute, { name, type, pattern }: Variable, documented: string): Json {
    const shown = route.declared.constraints.get(name)?.shown;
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

  #versionParameter(route: MountedRoute, others: readonly Json[]): Json[] {
    const { versioning, defaultVersion } = this.table;
    const [name, where] = versioning.query === undefined ? [versioning.header, 'header'] : [versioning.query, 'query'];
    const isDeclared = others.some((other) => other.name === name && other.in === where);
    if (!route.versions || route.hasVersionInPath || name === undefined || isDeclared) return [];
    const schema = { type: 'string', enum: [this.version] };
    return [{ name, in: where, required: this.version !== defaultVersion, schema }];
  }

  /** A Link Object for each entry of the link map that names a route of this document. */
  #links(from: Operation): [string, Json][] {
    const map = (from.route.declared.links ?? {}) as Json;
    const resolver = NameResolver.of(this.table, from.route.router, this.version);
    const keys = new Set<string>();
    return Object.entries(map).flatMap(([relation, value]) =>
      routeLinksOf(value).flatMap((link): [string, Json][] => {
        const resolvedLink = ResolvedRouteLink.unlessLacking(resolver, link, undefined);
        const object = resolvedLink && this.#link(from, link, resolvedLink);
        return object ? [[freeName(keyText(relation), keys), object]] : [];
      }),
    );
  }

  #link(from: Operation, link: RouteLink<object, string>, resolvedLink: ResolvedRouteLink): Json | undefined {
    const { target, sources, queryFields } = resolvedLink;
    if (target.version !== undefined && target.version !== this.version) return undefined;
    const fixed = { ...link.values } as Json;
    const namesOf = ({ parameters }: Operation): string[] => [...parameters.keys()].map(({ name }) => name);
    // Data is taken to have an optional value if the request for it had that value.
    const needed = sources.filter(
      ({ parameter, isNamed }) =>
        !parameter.optional || isNamed || fixed[parameter.name] !== undefined || namesOf(from).includes(parameter.name),
    );
    const to = this.#byRoute
      .get(target.route)
      ?.findLast(
        (one) => one.method === target.method && needed.every(({ parameter }) => namesOf(one).includes(parameter.name)),
      );
    if (!to) return undefined;

    const inBody = (field: string): string => `$response.body#/${field.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    const inPath = [...to.parameters].map(([{ name }, documented]) => {
      const { parameter, field, isNamed } = sources.find((source) => source.parameter.name === name)!;
      const isShared =
        parameter.mountKey && from.route.wholePath.parameters.some(({ mountKey }) => mountKey === parameter.mountKey);
      const own = [...from.parameters].find(([variable]) => variable.name === name)?.[1];
      return [
        documented,
        textOf(fixed[name]) ?? (isShared && own && !isNamed ? `$request.path.${own}` : inBody(field)),
      ];
    });
    const declared = fieldsOf(target.route.declared.query).map(({ name }) => name);
    const inQuery = [
      ...queryFields.map(([key, field]) => [key, inBody(field)]),
      ...Object.entries({ ...fixed, ...link.query }).map(([key, value]) => [key, textOf(value)]),
    ].filter(([key]) => declared.includes(key!) && !namesOf(to).includes(key!));
    const versionKey = target.carried && this.table.versioning.query;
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
