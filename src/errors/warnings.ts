// The wording of each warning. `route` is a name, and `where` is a route or a call as text, with its file and line.
import { show } from '../checks';
import { ADVICE } from './advice';
import type { CodeOfKind } from './codes';
import { type ErrorDetails, type Finding, HypermediaError, linkError, messageOf } from './error';

type RouteName = string | undefined;

/** What suggests the cure for a missing value. */
interface Hints {
  /** A key of the data under which the field stands. */
  envelope: string | undefined;
  /** A field of the data that is likely meant. */
  similar: string | undefined;
  /** Whether the request's path has a value of that name. */
  canInherit?: boolean;
}

const warning = (code: CodeOfKind<'warning'>, cause: string, cure: string, details?: ErrorDetails): HypermediaError =>
  new HypermediaError(code, `${cause} ${cure}`, details);

/** Advice that only a request brings to light is given as a warning. */
const fromAdvice = ({ code, message }: Finding, prefix = ''): HypermediaError =>
  new HypermediaError(code, prefix + message);

const threw = (cause: unknown): string => `threw ${show(messageOf(cause))}`;
const firstKeys = (keys: readonly string[]): string => keys.slice(0, 10).map(show).join(', ');
const guardOf = (option: string, where: string): string =>
  `The "${option}" of ${option === 'allow' ? '' : 'the link to '}${where}`;
const tryField = (key: string, field: string): string =>
  `If "${field}" holds it, write fields: { ${key}: '${field}' }.`;
const tryInherit = (key: string): string => `If it is the one in the request's path, write inherit: ['${key}'].`;
const tryLinksAt = (key: string): string =>
  `If the links are for what is in ${show(key)}, write linksAt: { ${/^\w+$/.test(key) ? key : show(key)}: … } in place of "links".`;
const sayWhichField = (key: string): string =>
  `Say which field it is with "fields": { route, fields: { ${key}: '…' } }.`;

const linkLeftOut = (what: string, route: RouteName, cause: unknown): HypermediaError =>
  warning('INVALID_VALUE', `${what} ${threw(cause)}, so the link is left out.`, 'Make it handle this data.', {
    route,
    cause,
  });

const takesNoOptions = (call: string, hint: string): HypermediaError =>
  warning('OPTION_UNUSED', `${call} takes no options, so these do nothing.`, hint);

export const WARNINGS = {
  // On how the app is set up

  routerNotMounted: (routerSource: string, apiSource: string): HypermediaError =>
    fromAdvice(ADVICE.routerNotMounted(routerSource, apiSource)),

  propertyTaken: (apiSource: string, property: `${'req' | 'res'}.${string}`): HypermediaError =>
    warning(
      'PROPERTY_TAKEN',
      `The api of ${apiSource} has replaced the value that the app had put in ${property}.`,
      'Keep yours under another name, or in res.locals.',
    ),

  noTrustedProxy: (where: string): HypermediaError =>
    warning(
      'OPTION_UNUSED',
      `${where}: "forwarded" does nothing, as the app trusts no proxy.`,
      "Name yours with app.set('trust proxy', …).",
    ),

  explorerOptions: (): HypermediaError =>
    takesNoOptions('explorer()', 'It shows what the same request would get as JSON.'),

  routeDebuggerOptions: (): HypermediaError =>
    takesNoOptions('routeDebugger()', 'To guard it, give its route an "allow".'),

  // On a constraint or a guard. The request's own guard fails with the same words, as an error.

  constraintThrew: (parameter: string, where: string, route: RouteName, cause: unknown): HypermediaError =>
    warning(
      'INVALID_VALUE',
      `The constraint on "${parameter}" of ${where} ${threw(cause)}, so the value fails it.`,
      'Make it refuse such a value without throwing.',
      { route, cause },
    ),

  constraintGavePromise: (parameter: string, where: string, route: RouteName): HypermediaError =>
    warning(
      'INVALID_OPTION',
      `The constraint on "${parameter}" of ${where} gave a promise, so the value fails it.`,
      'Make it synchronous, and look things up in "before" or the handler.',
      { route, cause: undefined },
    ),

  guardThrew: (option: 'allow' | 'visible', where: string, route: RouteName, cause: unknown): HypermediaError =>
    warning(
      'GUARD_FAILED',
      `${guardOf(option, where)} ${threw(cause)}.`,
      `Make it return true or false for every request${option === 'allow' ? ': "before" does not run for a link' : ''}.`,
      { route, cause },
    ),

  guardGaveNoBoolean: (option: 'allow' | 'visible', where: string, route: RouteName, given: string): HypermediaError =>
    warning(
      'INVALID_OPTION',
      `${guardOf(option, where)} gave ${given}.`,
      'Return true or false, and load what it needs in "before" or earlier middleware.',
      { route },
    ),

  // On a link map's entry

  unusedInLinkMap: (advice: Finding): HypermediaError => fromAdvice(advice, 'In a link map, '),

  entryThrew: (route: string, cause: unknown): HypermediaError =>
    linkLeftOut(`A field or "when" of the link to "${route}"`, route, cause),

  valueThrew: (route: string, cause: unknown): HypermediaError =>
    linkLeftOut(`A value of the link to "${route}"`, route, cause),

  functionThrew: (relation: string, route: RouteName, cause: unknown): HypermediaError =>
    linkLeftOut(`The function for the link ${show(relation)}`, route, cause),

  functionGaveNoLink: (relation: string, route: RouteName, hasPromise: boolean): HypermediaError =>
    warning(
      'INVALID_VALUE',
      `The function for the link ${show(relation)} gave ${hasPromise ? 'a promise' : 'something that is no link'}.`,
      'Return links.to(…), { href } with a string, an array of these, or nothing.',
      { route },
    ),

  whenGavePromise: (route: string): HypermediaError =>
    linkError('INVALID_VALUE', route, '"when" gave a promise. Load what it needs before you send.'),

  nothingToInherit: (route: string, key: string): HypermediaError =>
    linkError(
      'MISSING_VALUE',
      route,
      `the request's path has no "${key}" to inherit. Name a field for it with "fields".`,
    ),

  namedFieldMissing(route: string, key: string, field: string, { envelope, similar }: Hints): HypermediaError {
    const cure = similar ? tryField(key, similar) : 'Add the field, or make it null to have no link.';
    const cures = [envelope && tryLinksAt(envelope), cure].filter(Boolean).join(' ');
    return linkError('MISSING_VALUE', route, `the data has no "${field}" for "${key}". ${cures}`);
  },

  pathValueMissing(route: string, path: string, key: string, hints: Hints): HypermediaError {
    const { envelope, similar, canInherit } = hints;
    const cures = [
      envelope && tryLinksAt(envelope),
      similar && tryField(key, similar),
      canInherit && !envelope && tryInherit(key),
    ];
    const cure = cures.filter(Boolean).join(' ') || 'Name its field with "fields", or make it null to have no link.';
    return linkError('MISSING_VALUE', route, `the data has no "${key}" for "${path}". ${cure}`);
  },

  notItems: (route: string, field: string, value: unknown): HypermediaError =>
    linkError(
      value === undefined ? 'MISSING_VALUE' : 'INVALID_VALUE',
      route,
      `the data's "${field}" is ${show(value)}, and "each" needs an array. Give one, or null for no links.`,
    ),

  itemWithoutPlace: (route: string, path: string): HypermediaError =>
    linkError(
      'INVALID_VALUE',
      route,
      `an item of "each" is a value, and "${path}" has no parameter for it. Give objects and "fields", or write a function.`,
    ),

  fieldDiffersFromPath: (route: string, key: string, field: string): HypermediaError =>
    linkError(
      'AMBIGUOUS_VALUE',
      route,
      `the data's "${field}" differs from the one in the request's path. ${sayWhichField(key)}`,
    ),

  fieldBelongsToSelf(
    route: string,
    key: string,
    paths: { self: string; own: string },
    canInherit: boolean,
  ): HypermediaError {
    const cure = canInherit ? tryInherit(key) : sayWhichField(key);
    const reason = `"${key}" is in both "${paths.self}", the map's self, and "${paths.own}". ${cure}`;
    return linkError('AMBIGUOUS_VALUE', route, reason);
  },

  fieldIsTaken: (route: string, path: string, key: string, taker: string): HypermediaError =>
    linkError(
      'AMBIGUOUS_VALUE',
      route,
      `"fields" gives the data's "${key}" to ":${taker}", so it does not fill ":${key}" in "${path}". ` +
        `${tryInherit(key)} If the data has it, name that field with "fields".`,
    ),

  // On a response

  /** It keeps the code of what `paging` threw. */
  pagingFailed(route: RouteName, cause: unknown): HypermediaError {
    const code = cause instanceof HypermediaError ? cause.code : 'INVALID_VALUE';
    const reason = messageOf(cause).replace(/\.$/, '');
    return new HypermediaError(
      code,
      `"paging" failed, so its links are left out: ${reason}. Make it handle this body.`,
      { route, cause },
    );
  },

  /** `at` is the path at which the search ended, and `present` are the keys there. */
  linksUnused: (route: RouteName, at: string, wanted: readonly string[], present: readonly string[]): HypermediaError =>
    warning(
      'LINKS_UNUSED',
      `"linksAt" looks for ${firstKeys(wanted)}, but ${at ? show(at) : 'the body'} has ${firstKeys(present) || 'no keys'}.`,
      'Correct the path, or use "links" for an object that is not wrapped.',
      { route },
    ),

  linksBypassed: (where: string, route: RouteName, hasLeft: boolean): HypermediaError =>
    warning(
      'LINKS_UNUSED',
      `The JSON of ${where} got no links, as it was sent ${hasLeft ? 'after the route had called next()' : "without the route's res.json"}.`,
      hasLeft
        ? 'Send it from the route: put that middleware last among its handlers.'
        : 'Pass the data itself to res.json: not as text, not to res.jsonp, and not to a res.json that was bound before the api.',
      { route },
    ),

  embeddedDropped: (route: RouteName): HypermediaError =>
    warning(
      'EMBEDDED_DROPPED',
      'The data\'s own "_embedded" is dropped where a link map stands, as a client may have stored it.',
      'Send what is embedded with res.resource(data, links, embedded).',
      { route },
    ),

  wrapperBypassed: (apiSource: string, types: string): HypermediaError =>
    warning(
      'WRAPPER_BYPASSED',
      `Something wraps res.json, and the api of ${apiSource} offers ${types}. What the wrapper hides may show there, as it meets another shape or nothing.`,
      'Hide fields in a toJSON() of the data, which each format obeys.',
    ),

  /** `found` says which instance it is. */
  serializerBypassed: (found: string): HypermediaError =>
    warning(
      'WRAPPER_BYPASSED',
      `${found}. A resource goes round the class-transformer of routing-controllers, so a field with @Exclude is sent.`,
      'Return the data from a method with routeOptions({ links }), or pass instanceToPlain(data).',
    ),

  resourceTakenApart: (): HypermediaError =>
    warning(
      'LINKS_UNUSED',
      'A resource was returned to routing-controllers, whose class-transformer takes it apart, so it is not sent as HAL.',
      'Return the data from a method with routeOptions({ links }), or send the resource with res.resource.',
    ),

  /** `field` is `undefined` where the option is a function. */
  revisionMissing: (route: RouteName, field: string | undefined, cause: unknown): HypermediaError =>
    warning(
      'MISSING_VALUE',
      `"revision" ${cause !== undefined ? threw(cause) : field ? `finds no value at ${show(field)}` : 'gave no value'}, so there is no tag to send as If-Match.`,
      'Pass data that has its revision, as text, a number or a Date.',
      { route, ...(cause !== undefined && { cause }) },
    ),

  revisionBypassed: (where: string, route: RouteName): HypermediaError =>
    warning(
      'MISSING_VALUE',
      `${where} answered with text, a file or a stream, in which its "revision" finds nothing, so there is no tag to send as If-Match.`,
      'Pass the data itself to res.json, or remove the option.',
      { route },
    ),

  revisionUnread: (where: string, route: RouteName): HypermediaError =>
    warning(
      'REVISION_UNREAD',
      `${where} succeeded without reading req.valid.revision, so its "ifMatch" is not in force.`,
      'Compare the revision in the same statement as the write, and answer 412 if it differs.',
      { route },
    ),

  /** `target` is the name of the part's route. Its URL may hold a secret. */
  embedFailed: (where: string, target: RouteName, what: string, cause: unknown): HypermediaError =>
    warning(
      'EMBED_FAILED',
      `"${target}" ${what}, so the response of ${where} lacks that part.`,
      'Follow the link to see the fault, and correct that route.',
      { route: target, ...(cause !== undefined && { cause }) },
    ),

  embedLimit: (where: string, target: RouteName, limit: string, value: number): HypermediaError =>
    warning(
      'EMBED_LIMIT',
      `The response of ${where} reached its "${limit}" of ${value}, so it lacks a part from "${target}".`,
      `Send fewer rows, make that route cheaper, or raise embedding.${limit} of hateoas().`,
      { route: target },
    ),

  linkHeaderFull: (route: RouteName, limit: number, relations: string): HypermediaError =>
    warning(
      'LINK_HEADER_FULL',
      `The Link header would pass ${limit} bytes, so it lacks ${show(relations)}.`,
      'Send those links in the body, or shorten them.',
      { route },
    ),

  /** `reason` has no full stop. It names places in the body, never values. */
  invalidResponse: (where: string, status: number, reason: string, route?: string): HypermediaError =>
    warning(
      'INVALID_RESPONSE',
      `The ${status} of ${where} does not fit its "response": ${reason}.`,
      'Correct the handler, or the option.',
      { route },
    ),
};
