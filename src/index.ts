export { hateoas } from './express/api';
export { Router } from './express/router';
export { exposedHeaders } from './express/headers';
export { explorer, routeDebugger } from './express/on-demand';
export { hal } from './formats/hal';
export { halForms } from './formats/hal-forms';
export { siren } from './formats/siren';
export { HypermediaError } from './errors';

export type { ErrorCode, FieldError, Finding, Problem, ProblemCode } from './errors';
export type {
  Api,
  ApiOptions,
  DefineOptions,
  HypermediaRouter,
  LinksOptions,
  RedirectOptions,
  Route,
  RouteHandler,
  RouteOptions,
  RouteRequest,
  RouterOptions,
  Valid,
  VerifyOptions,
} from './express/types';
export type { Format } from './formats/format';
export type { NamedRoutes } from './links/named-routes';
export type { HalDocument, Resource } from './links/resource';
export type {
  Link,
  LinkBuilder,
  LinkMap,
  LinkOptions,
  PagingLinks,
  RouteLink,
  RouteName,
  RouteValues,
  Value,
} from './links/types';
export type { Constraint } from './registry/constraints';
export type { RouteRow } from './registry/entry';
export type { FromSchema } from './schemas/infer';
export type { JsonSchema } from './schemas/schema';
export type { OpenApiDocument, OpenApiOptions } from './tools/openapi';
export type { DeprecationOptions, VersioningOptions, VersionSource } from './versions/policy';
