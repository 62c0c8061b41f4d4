export { hateoas } from './declaring/api';
export { explorer, routeDebugger } from './declaring/on-demand';
export { routeOptions } from './declaring/options-as-handler';
export { Router } from './declaring/router';
export { exposedHeaders } from './response/headers';
export { hal } from './formats/hal';
export { halForms } from './formats/hal-forms';
export { siren } from './formats/siren';
export { HypermediaError } from './errors/error';
export { problemSchema } from './errors/problems';
export { sendProblem } from './serving/send-problem';

export type { Valid } from './types/express';
export type { Link, LinkOptions, RouteName, RouteValues, Value } from './types/link';
export type { LinkBuilder, LinkMap, PagingLinks, ParsedLink, RouteLink } from './types/link-builder';
export type {
  ApiOptions,
  DefineOptions,
  LinksOptions,
  RedirectOptions,
  RouteOptions,
  RouterOptions,
  VerifyOptions,
} from './types/options';
export type { RouteGroups, RouteParams, TypeChecks } from './types/strict';
export type { RouteRow } from './types/route-row';
export type { Api, HypermediaRouter, Route, RouteHandler, RouteRequest } from './types/router';

export type { ErrorCode, ProblemCode } from './errors/codes';
export type { Finding } from './errors/error';
export type { FieldError, Problem, ProblemFields } from './errors/problems';
export type { Format } from './formats/format';
export type { NamedRoutes } from './links/named-routes';
export type { HalDocument, Resource } from './links/resources/resource';
export type { Constraint } from './registry/constraints';
export type { FromSchema } from './schemas/infer';
export type { JsonSchema } from './schemas/schema';
export type { OpenApiDocument, OpenApiOptions } from './tools/openapi/document';
export type { DeprecationOptions } from './versions/deprecation';
export type { VersioningOptions, VersionSource } from './versions/versioning';

// The parts of the types above. A program seldom writes them, but the declarations that TypeScript emits for it do.
export type * from './types/data-fields';
export type * from './types/express';
export type * from './types/link';
export type * from './types/link-builder';
export type * from './types/options';
export type * from './types/path-params';
export type * from './types/response';
export type * from './types/router';
export type * from './types/strict';
export type { ErrorDetails } from './errors/error';
export type { EmbeddedResources } from './links/resources/resource';
export type { Data as ResourceData } from './links/resources/stand-ins';
export type { Flat, FromResponseSchema } from './schemas/infer';
export type { Keywords } from './schemas/schema';
