// The option `checkResponses`. A response is checked after it is sent, so nothing here can change or fail it.
import type { Response } from 'express';
import { isPlainObject } from '../checks';
import { WARNINGS } from '../errors/warnings';
import { isSuccess } from '../http/status';
import type { Method } from '../internals/express-response';
import { headerTextOf } from '../internals/node-response';
import { createResource } from '../links/resources/create-resource';
import { replacerForStandIns, replacerOf } from '../links/resources/replacer';
import { Resource } from '../links/resources/resource';
import { copyOf, hasFields, jsonOf } from '../links/resources/stand-ins';
import { warnSafely } from '../links/warnings';
import type { LinkMapTree } from '../registry/declared';
import type { MountedRoute } from '../registry/mounted-route';
import type { Failure } from '../schemas/limits';
import { responseFailures } from '../schemas/response-failures';
import { pointerTo } from '../schemas/schema';
import { sentSchemaOf } from '../schemas/sent';
import { type Subschema, subschemaOf } from '../schemas/subschema';
import { type RequestState, stateOf } from '../request/request-state';

/** The methods that take a body, and how each finds it in its arguments. `res.send` of an object calls `res.json`. */
const BODY_OF: Record<string, (args: unknown[], state: RequestState) => unknown> = {
  // Express 4 also takes a status, before or after the body.
  json: (args) => (args.length === 2 && typeof args[1] !== 'number' ? args[1] : args[0]),
  resource: ([data, , embedded], { context }) =>
    createResource(context.with({ isQuiet: true }), data, undefined, embedded),
  createdAtRoute: ([, , data]) => withoutEmbedded(data ?? undefined),
  acceptedAtRoute: ([, , data]) => withoutEmbedded(data ?? undefined),
};

const MAX_PLACES = 10;

/** The requests whose response is being sent by one of those methods, or needs no more checks. */
const handled = new WeakSet<RequestState>();

/** Checks the response of the route that the request has just entered. */
export function watchResponse(state: RequestState): void {
  const { res } = state;
  const methods = res as unknown as Record<string, Method>;
  for (const [name, bodyOf] of Object.entries(BODY_OF)) {
    const send = methods[name]!;
    methods[name] = function (...args) {
      // One of them calls another, with links added.
      if (handled.has(state) || stateOf(state.req) !== state) return send.apply(this, args);
      const { route } = state.position;
      const { statusCode } = res;
      handled.add(state);
      let result: Response;
      try {
        result = send.apply(this, args);
      } catch (error) {
        handled.delete(state); // An error handler will answer.
        throw error;
      }
      // Express turns a response that the client has cached into a 304.
      const status = res.statusCode === 304 ? statusCode : res.statusCode;
      if (route) checkBody(state, route, status, () => bodyOf(args, state));
      return result;
    };
  }
  // This one changes no body, so it counts as the api's own.
  state.json = { own: res.json as Method, plain: state.json!.plain };
  res.once('finish', () => {
    const { route } = state.position;
    if (route && !handled.has(state)) checkOtherResponse(state, route);
    handled.add(state);
  });
}

/** The route's `response` does not describe the problem documents of this package. */
export function skipResponseCheck(state: RequestState): void {
  if (state.settings.checkResponses) handled.add(state);
}

function checkBody(state: RequestState, route: MountedRoute, status: number, getBody: () => unknown): void {
  const schema = route.responses?.get(status);
  const report = (reason: string): void => warn(state, route, status, reason);
  const judge = (failures: readonly Failure[]): void => {
    // Links are not the handler's to get right, and stored ones are not sent.
    const places = failures.filter(({ path }) => !path.includes('_links')).map(describe);
    const more = places.length > MAX_PLACES ? [`and ${places.length - MAX_PLACES} more`] : [];
    if (places.length > 0) report([...places.slice(0, MAX_PLACES), ...more].join('; '));
  };
  // Its message may hold a value.
  const fail = (): void => report('its schema threw, or does not compile, which api.verify() would explain');
  try {
    if (schema === undefined) return checkListed(state, route, status);
    // Express sends a 204 without the body.
    if (status === 204) return;
    const body = getBody();
    if (schema === null) {
      if (body !== undefined && isSuccess(status)) report('it has a body, and null describes none');
      return;
    }
    if (body === undefined) return report('it has no body');
    const value = asDescribed(body, subschemaOf(sentSchemaOf(schema)), state.sentMaps);
    const text = JSON.stringify(value, replacerForStandIns(replacerOf(state.req)) as undefined) as string | undefined;
    const failures = responseFailures(schema, { value, json: text === undefined ? text : JSON.parse(text) });
    if (Array.isArray(failures)) judge(failures);
    else failures.then(judge, fail);
  } catch {
    fail();
  }
}

/** For a response that was written by hand, or has no body. Only its status and type can be seen. */
function checkOtherResponse(state: RequestState, route: MountedRoute): void {
  const { req, res } = state;
  const status = res.statusCode;
  const schema = route.responses?.get(status);
  if (schema === undefined) return checkListed(state, route, status);
  if (schema === null || !isSuccess(status) || status === 204 || req.method === 'HEAD') return;
  const type = res.getHeader('Content-Type') ?? /^content-type: *(.*)/im.exec(headerTextOf(res))?.[1];
  if (type === undefined) warn(state, route, status, 'it has no JSON body');
  else if (!/[/+]json\b/i.test(String(type))) warn(state, route, status, 'its body is not JSON');
}

function checkListed(state: RequestState, route: MountedRoute, status: number): void {
  // Where no 2xx is listed, success is undescribed.
  const describesSuccess = [...(route.responses?.keys() ?? [])].some(isSuccess);
  if (describesSuccess && isSuccess(status)) warn(state, route, status, 'that status is not listed');
}

/**
 * What was sent, as a `response` describes it. A resource is its data, with its links and what it embeds only where the
 * schema names those. Where one of `maps` stands, the data's own `_embedded` was not sent.
 */
function asDescribed(given: unknown, described: Subschema, maps: LinkMapTree | undefined): unknown {
  if (Array.isArray(given)) return given.map((item, index) => asDescribed(item, described.atIndex(index), maps));
  const value = maps?.map && !maps.children.has('_embedded') ? withoutEmbedded(given) : given;
  if (!(value instanceof Resource) && (!isPlainObject(value) || typeof value.toJSON === 'function')) return value;
  const copy = copyOf(value instanceof Resource ? value.data : value);
  if (value instanceof Resource) {
    if (described.names.has('_links')) copy._links = value.links;
    if (described.names.has('_embedded') && Object.keys(value.embedded).length > 0) copy._embedded = value.embedded;
  }
  for (const key of Object.keys(copy)) {
    copy[key] = asDescribed(copy[key], described.atKey(key), maps?.children.get(key));
  }
  return copy;
}

function withoutEmbedded(value: unknown): unknown {
  const json = value instanceof Resource ? undefined : jsonOf(value, '');
  if (!hasFields(value, json) || json._embedded === undefined) return value;
  const copy = copyOf(json);
  delete copy._embedded;
  return copy;
}

function describe({ path, detail }: Failure): string {
  return `#${pointerTo(path)} ${detail}`;
}

function warn({ settings }: RequestState, route: MountedRoute, status: number, reason: string): void {
  const warning = WARNINGS.invalidResponse(String(route), status, reason, route.name);
  warnSafely(settings, warning, `INVALID_RESPONSE ${route} ${status}`);
}
