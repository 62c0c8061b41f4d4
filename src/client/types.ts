// The client's types. They read the `operations` that openapi-typescript generates.

/** A link as a response has it. `Id` is the operation that it leads to. */
export interface Link<Id = never> {
  href: string;
  /** True if `href` is a URI template, which `values` fills. */
  templated?: boolean;
  /** Default: GET. */
  method?: string;
  /** Sent as `If-Match`. */
  etag?: string;
  /** For types only. A document made with `typedLinks` gives each relation its own. */
  operationId?: Id;
  title?: string;
  type?: string;
  name?: string;
  profile?: string;
  hreflang?: string;
  deprecation?: string;
}

/** Headers as `fetch` takes them. One whose value is `undefined` is not sent. */
export type HeaderValues = Headers | [string, string][] | Record<string, string | undefined>;

/** The options of `createClient`. */
export interface ClientOptions {
  /** What links are resolved against. Only links to its origin are followed. In a browser, the default is the page's URL. */
  baseUrl?: string | URL;
  /** Sent with each request. A function is called for each, so it can renew a token. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  /** Used in place of the global `fetch`. It must pass on all of `init`, which keeps redirects on the origin. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** The options of one call. `Operation` is a member of the generated `operations`. */
export type FollowOptions<Operation = unknown> = {
  /** The values for a template's variables. */
  values?: Record<string, unknown>;
  /** Replaces these keys of the link's query. `null` removes a key. */
  query?: QueryOf<Operation>;
  /** Set over those of the client. */
  headers?: HeaderValues;
  signal?: AbortSignal;
} & BodyOption<Operation>;

/** No key is required, since the link may have it already. */
type QueryOf<Operation> = Operation extends { parameters: { query?: infer Query } }
  ? { [Key in keyof Query]?: Query[Key] | null }
  : object;

type BodyOption<Operation> = unknown extends Operation
  ? { body?: unknown }
  : Operation extends { requestBody: { content: infer Content } }
    ? { body: BodyIn<Content> }
    : Operation extends { requestBody?: { content: infer Content } }
      ? { body?: unknown extends Content ? never : BodyIn<Content> }
      : never;

type JsonType = `${string}${'/' | '+'}json`;

type BodyIn<Content> = {
  [Type in keyof Content]: Type extends JsonType ? Content[Type] : NonNullable<RequestInit['body']>;
}[keyof Content];

/** What following a link to this operation gives: the body of any of its 2xx responses. */
export type Result<Operation> = Operation extends { responses: infer Responses }
  ? { [Status in keyof Responses]: IsSuccess<Status> extends true ? DataOf<Responses[Status]> : never }[keyof Responses]
  : unknown;

type IsSuccess<Status> = `${Status & (string | number)}` extends `2${string}` ? true : false;

/** The client asks for HAL, so it gets that where there is a choice. */
type DataOf<Response> = Response extends { content: infer Content }
  ? Content extends { 'application/hal+json': infer Data }
    ? Data
    : Content extends { 'application/json': infer Data }
      ? Data
      : {
          [Type in keyof Content]: Type extends JsonType
            ? Content[Type]
            : Type extends `text/${string}`
              ? string
              : Blob;
        }[keyof Content]
  : undefined;

/** `unknown` for a plain link, which names none. */
type OperationOf<Operations, Id extends keyof Operations> = [Id] extends [never] ? unknown : Operations[Id];

/** The options may be left out, unless the operation requires a body. */
type Options<Operation> = [Extract<Operation, { requestBody: unknown }>] extends [never]
  ? [options?: FollowOptions<Operation>]
  : [options: FollowOptions<Operation>];

/** What `createClient` gives. Its functions need no `this`. */
export interface Client<Operations = Record<string, unknown>> {
  /** Sends the request that a link stands for, and gives the parsed body, or `undefined` if there is none. */
  follow: <Id extends keyof Operations = never>(
    link: Link<Id>,
    ...options: Options<OperationOf<Operations, Id>>
  ) => Promise<Result<OperationOf<Operations, Id>>>;
  /** As `follow`, with the response beside its body. */
  request: <Id extends keyof Operations = never>(
    link: Link<Id>,
    ...options: Options<OperationOf<Operations, Id>>
  ) => Promise<{ data: Result<OperationOf<Operations, Id>>; response: Response }>;
  /** Gives the body of this link, and then of each `next`. `values`, `query` and `body` are for the first request. */
  pages: <Id extends keyof Operations = never>(
    link: Link<Id>,
    ...options: Options<OperationOf<Operations, Id>>
  ) => AsyncGenerator<Result<OperationOf<Operations, Id>>, void, undefined>;
}
