import { invalidOption, TEXT } from '../../checks';
import type { OpenApiMembers } from '../../registry/declared';
import { knownVersion } from '../../registry/resolve';
import type { RouteTable } from '../../registry/route-table';
import type { Version } from '../../versions/version';
import { Components } from './components';
import { type Json, merge } from './json';
import { LinkObjects } from './link-objects';
import { membersOf } from './members';
import { type Operation, operationsOf } from './operations';
import { parametersOf } from './parameters';
import { Responses, type SendOptions } from './responses';
import { documentSchema } from './schemas';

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
  /**
   * Makes the schema of each relation say which operation it leads to, so that `express-hypermedia/client` can type what
   * a link gives. A named schema with its links is then a component too. Default: `false`.
   */
  typedLinks?: boolean;
}

/** An OpenAPI 3.1 document. */
export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; [member: string]: unknown };
  servers?: { url: string }[];
  /** Operation Objects by path and method. */
  paths: Record<string, Record<string, Record<string, unknown>>>;
  components: { schemas: Record<string, unknown>; [member: string]: unknown };
  tags?: Record<string, unknown>[];
  security?: Record<string, string[]>[];
}

/** What the api's own options add to those of the call. */
interface ApiDetails extends SendOptions {
  /** What goes before the api's paths. */
  server: string;
  /** Members for the document, the later over the earlier. */
  members: readonly (OpenApiMembers | undefined)[];
}

/** The document for one version. */
export function openapi(table: RouteTable, options: OpenApiOptions, api: ApiDetails): OpenApiDocument {
  const version =
    options.version === undefined
      ? (table.defaultVersion ?? table.versions.at(-1))
      : knownVersion(table, options.version);
  const operations = operationsOf(table, version);
  const responses = new Responses(api, new LinkObjects(table, version, operations), options.typedLinks === true);
  const components = new Components();
  const paths: OpenApiDocument['paths'] = {};
  for (const operation of operations) {
    const ours = components.write(describe(table, version, operation, responses)) as Json;
    const merged = (membersOf(operation.route) || []).reduce<Json>(merge, ours);
    // One route may be several operations, which can't share the id that it was given.
    (paths[operation.path] ??= {})[operation.method.toLowerCase()] = { ...merged, operationId: operation.id };
  }
  const document = api.members.reduce<Json>(merge, {
    openapi: '3.1.0',
    info: { title: options.title, version: version ?? '1.0' },
    servers: api.server === '' ? undefined : [{ url: api.server }],
    paths,
    components: { schemas: components.schemas },
  });
  if (!TEXT[0]((document.info as Json).title)) {
    throw invalidOption('api.openapi()', 'add "title", which OpenAPI requires.');
  }
  return JSON.parse(JSON.stringify(document)) as OpenApiDocument;
}

/** The Operation Object, before the members that the program gave. */
function describe(table: RouteTable, version: Version | undefined, operation: Operation, responses: Responses): Json {
  const { route, id, others } = operation;
  const { title, body, features } = route.declared;
  const isVersionDeprecated = route.versions && table.versioning.deprecated.has(version!);
  const alsoServed = others.map(({ name }) => name).join(', ');
  return {
    operationId: id,
    summary: title,
    description: alsoServed ? `With other values, this path is served by ${alsoServed}.` : undefined,
    deprecated: isVersionDeprecated || features.some(({ openapi }) => openapi?.deprecated) || undefined,
    parameters: parametersOf(table, version, operation),
    requestBody: body && { required: true, content: { 'application/json': { schema: documentSchema(body) } } },
    responses: responses.of(operation),
  };
}
