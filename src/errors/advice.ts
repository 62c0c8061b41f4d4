// The wording of each piece of advice: what is legal, but can't do what it was written for.
import type { CodeOfKind } from './codes';
import type { Finding } from './error';

/** A finding that does not stop an app unless it asks for that. */
export interface Advice extends Finding {
  /** Whether it fails only `strict: 'all'`. What `strict: true` fails on never grows, so an upgrade stops no app. */
  isLater?: boolean;
}

export const advice = (code: CodeOfKind<'advice'>, cause: string, cure: string): Advice => ({
  code,
  message: `${cause} ${cure}`,
});

/** Each new kind of advice is made with this. */
export const laterAdvice = (code: CodeOfKind<'advice'>, cause: string, cure: string): Advice => ({
  ...advice(code, cause, cure),
  isLater: true,
});

/** The cure for an option beside `href`. */
export const USE_A_FUNCTION = 'Name a route, or write a function that gives the link or nothing.';

/** The cure for options or handlers given to `route()`. */
export const USE_A_VERB =
  'Give them to a verb: route(path).get(options, handler), or to route(path).all(…) for each method.';

/** The same finding, after the place that it is about. */
export function findingAt(where: string, finding: Advice): Advice {
  const { code, message, isLater } = finding;
  return { code, message: `${where}: ${message}`, isLater };
}

export const ADVICE = {
  // On an api's options

  versioningWithoutVersions: (): Finding =>
    advice(
      'OPTION_UNUSED',
      '"versioning" does nothing, as no route has a version.',
      'Give the api, a router or a route a "version".',
    ),

  versionSourceOff: (option: string, source: string): Finding =>
    advice('OPTION_UNUSED', `versioning.${option} is never read.`, `Add '${source}' to versioning.sources.`),

  deprecatedVersionUnknown: (version: string, versions: string): Finding =>
    advice(
      'OPTION_UNUSED',
      `versioning.deprecated has ${version}, which no route has.`,
      `Use one of ${versions}, or remove it.`,
    ),

  versionNotServed: (version: string): Finding =>
    advice(
      'OPTION_UNUSED',
      `versioning.versions has ${version}, which no route serves.`,
      "Give the api or a router a range, such as '1.0+'.",
    ),

  forwardedBesidePrefix: (): Finding =>
    advice(
      'OPTION_UNUSED',
      '"forwarded" does nothing, as "baseUrl" or "mountPath" already says what a proxy would.',
      'Remove it.',
    ),

  nothingToCheck: (): Finding =>
    advice('OPTION_UNUSED', '"checkResponses" does nothing, as no route has a "response".', 'Give the routes one.'),

  featureUnused: (option: string, ofRoute: string): Advice =>
    laterAdvice(
      'OPTION_UNUSED',
      `"${option}" does nothing, as no route has "${ofRoute}".`,
      'Give a route that option, or remove it.',
    ),

  // On a router

  routerNotMounted: (routerSource: string, apiSource: string): Finding =>
    advice(
      'ROUTER_NOT_MOUNTED',
      `The Router of ${routerSource} is not mounted on the api of ${apiSource}, so neither has the other's names.`,
      'Mount it with api.use(path, router), and make each router between them a Router() of this package.',
    ),

  handlersInRouteCall: (): Finding =>
    advice('OPTION_UNUSED', 'route() takes no handlers, so these never run.', USE_A_VERB),

  // On a route's options

  guardUndefined: (option: string): Finding =>
    advice('GUARD_UNDEFINED', `"${option}" is undefined, so it guards nothing.`, 'Check its import, or leave it out.'),

  errorHandlerInBefore: (): Finding =>
    advice(
      'OPTION_UNUSED',
      '"before" has a function of four parameters, which Express calls only for an error.',
      'Give it three, or put it after the handlers.',
    ),

  orderOnAll: (): Finding =>
    advice('OPTION_UNUSED', '"order" does not move an all().', 'Declare it where it should run.'),

  linksOnMiddleware: (): Finding =>
    advice(
      'OPTION_UNUSED',
      'link maps end when it calls next().',
      'Give them to the route that answers, or name this one.',
    ),

  deprecatedOnMiddleware: (): Finding =>
    advice('OPTION_UNUSED', '"deprecated" ends when it calls next().', 'Give it to each route that answers.'),

  allSkipped: (): Finding =>
    advice(
      'OPTION_UNUSED',
      'the all() before it does not run for it, as that follows a verb of this method with a version or a constraint.',
      'Put all() first on the route.',
    ),

  locationAtOnRead: (): Finding =>
    advice('OPTION_UNUSED', '"locationAt" is for a 201.', 'Give it to the route that creates.'),

  versionUnreachable: (): Finding =>
    advice(
      'OPTION_UNUSED',
      "no request can name its version, since its path has none and versioning.sources is ['path'].",
      "Mount it at '/v:version', or add a source.",
    ),

  versionBesideNeutral: (neutral: string, isNeutralFirst: boolean): Advice =>
    laterAdvice(
      'UNKNOWN_VERSION',
      isNeutralFirst
        ? `${neutral} has no version and comes first, so it answers for this one's versions too.`
        : `it also answers clients that name no version, who were served by ${neutral}.`,
      "Give the older routes their version with hateoas({ version: '1.0+' }).",
    ),

  versionHidden: (earlier: string): Advice =>
    laterAdvice(
      'UNKNOWN_VERSION',
      `${earlier} comes first, and answers for each of this one's versions.`,
      'Declare this one first, or name both: only a named route ends the range of another.',
    ),

  schemaWithoutBody: (status: number): Finding =>
    advice('OPTION_UNUSED', `"response" has a schema for ${status}, which never has a body.`, 'Give it null.'),

  responseOnMiddleware: (): Finding =>
    advice(
      'OPTION_UNUSED',
      '"response" ends when it calls next().',
      'Give it to the route that answers, or name this one.',
    ),

  openapiBeneathFalse: (): Finding =>
    advice(
      'OPTION_UNUSED',
      '"openapi" does nothing, as a router around it has openapi: false.',
      'Remove it, or move the route to another router.',
    ),

  openapiWithoutOperation: (): Finding =>
    advice(
      'OPTION_UNUSED',
      '"openapi" does nothing, as a document has no operation for an unnamed all(), a pattern or a method that OpenAPI lacks.',
      'Remove it, or describe the route with define().',
    ),

  // On a link map's entry

  unusedBesideHref: (option: string): Finding =>
    advice('OPTION_UNUSED', `"${option}" does nothing beside "href".`, USE_A_FUNCTION),

  queryMissing: (target: string, key: string): Finding =>
    advice(
      'QUERY_MISSING',
      `"${target}" requires "${key}" in its query.`,
      'Give it with "query" or "fields", or build a template in a function.',
    ),

  /** `warning` is what a request would be told. */
  fieldIsTaken: (warning: string): Advice => laterAdvice('AMBIGUOUS_VALUE', 'it will be left out.', warning),

  fieldMayBelongToSelf: (key: string, ofSelf: string, path: string): Advice =>
    laterAdvice(
      'AMBIGUOUS_VALUE',
      `the data's "${key}" fills both "${ofSelf}/:${key}", the map's self, and "${path}".`,
      `Say which field it is with "fields", as in fields: { ${key}: '${key}' } if it is the same.`,
    ),

  keyNearParameter: (option: string, key: string, parameter: string): Advice =>
    laterAdvice(
      'OPTION_UNUSED',
      `"${key}" in "${option}" is no path parameter, so it goes to the query.`,
      `Did you mean "${parameter}"? If not, name the key in the target's "query" schema.`,
    ),

  keyNotInQuery: (option: string, key: string, target: string): Advice =>
    laterAdvice(
      'OPTION_UNUSED',
      `"${key}" in "${option}" goes to the query, where the schema of "${target}" strips or refuses it.`,
      'Correct the key, or add it to that schema.',
    ),

  /** `owner` is the route whose link maps were searched, where that is the target of an earlier part of the path. */
  embedsNoLink: (path: string, owner: string | undefined, hint: string | undefined): Advice =>
    laterAdvice(
      'OPTION_UNUSED',
      `"embed" lists "${path}", but no link map of ${owner === undefined ? 'the route' : `"${owner}"`} has that relation.`,
      hint ?? 'Add the link, or remove the relation from the list.',
    ),

  embedsNoGet: (path: string): Advice =>
    laterAdvice(
      'OPTION_UNUSED',
      `"embed" lists "${path}", which is no link to a GET route of this api, and so is never followed.`,
      'Make the entry name a GET route, or remove the relation from the list.',
    ),

  revisionNotChecked: (target: string): Advice =>
    laterAdvice(
      'OPTION_UNUSED',
      `"revision" gives the link an etag, which "${target}" never reads.`,
      'Give that route "ifMatch".',
    ),

  leadsToEarlierVersion: (target: string, from: string, to: string): Advice =>
    laterAdvice(
      'UNKNOWN_VERSION',
      `"${target}" is not in version ${from}, so the link leads back into ${to}.`,
      `Declare that route in ${from} too, or write version: '${to}' in the entry.`,
    ),

  versionNotCarried: (target: string, version: string): Finding =>
    advice(
      'UNKNOWN_VERSION',
      `the link to "${target}" cannot carry version ${version}, and is left out unless a header names it.`,
      "Put the version in that route's path, or add 'query' to versioning.sources.",
    ),
};
