// The option `checkResponses`. A response is checked after it is sent, so nothing here can change or fail it.
import type { Response } from 'express';
import { isPlainObject } from '../checks';
import { WARNINGS } from '../errors/warnings';
import { isSuccess } from '../http/status';
import { replacerOf } from '../links/resources/as-sent';
import { createResource } from '../links/resources/create-resource';
import { Resource } from '../links/resources/resource';
import type { MountedRoute } from '../registry/mounted-route';
import type { Failure } from '../schemas/limits';
import { responseFailures } from '../schemas/response-failures';
import { pointerTo } from '../schemas/schema';
import { sentSchemaOf } from '../schemas/sent';
import { type Subschema, subschemaOf } from '../schemas/subschema';
import { type RequestState, stateOf } from '../request/request-state';

type Method = (this: Response, ...args: unknown[]) => unknown;

/** The methods that take a body, and how each finds it in its arguments. `res.send` of an object calls `res.json`. */
const BODY_OF: Record<string, (args: unknown[], state: RequestState) => unknown> = {
  // Express 4 also takes a status, before or after the body.
  json: (args) => (args.length === 2 && typeof args[1] !== 'number' ? args[1] : args[0]),
  resource: ([data, , embedded], { context }) => createResource(context, data, undefined, embedded),
  createdAtRoute: ([, , data]) => data ?? undefined,
  acceptedAtRoute: ([, , data]) => data ?? undefined,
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
      const { route } = state.context;
      const { statusCode } = res;
      handled.add(state);
      let result: unknown;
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
  res.once('finish', () => {
    const { route } = state.context;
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
    const value = withoutResources(body, subschemaOf(sentSchemaOf(schema)));
    const text = JSON.stringify(value, replacerOf(state.req) as undefined) as string | undefined;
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

/** Node keeps the headers that were given to `writeHead` only as text. */
function headerTextOf(res: Response): string {
  return (res as { _header?: string })._header ?? '';
}

function checkListed(state: RequestState, route: MountedRoute, status: number): void {
  // Where no 2xx is listed, success is undescribed.
  const describesSuccess = [...(route.responses?.keys() ?? [])].some(isSuccess);
  if (describesSuccess && isSuccess(status)) warn(state, route, status, 'that status is not listed');
}

/** A copy in which each resource is its data, with its links and what it embeds only where the schema names those. */
function withoutResources(value: unknown, described: Subschema): unknown {
  if (value instanceof Resource) {
    const { data, links, embedded } = value;
    const hasEmbedded = described.names.has('_embedded') && Object.keys(embedded).length > 0;
    const extras = {
      ...(described.names.has('_links') && { _links: links }),
      ...(hasEmbedded && { _embedded: embedded }),
    };
    return withoutResources({ ...data, ...extras }, described);
  }
  if (Array.isArray(value)) return value.map((item, index) => withoutResources(item, described.atIndex(index)));
  if (!isPlainObject(value) || typeof value.toJSON === 'function') return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, one]) => [key, withoutResources(one, described.atKey(key))]),
  );
}

function describe({ path, detail }: Failure): string {
  return `#${pointerTo(path)} ${detail}`;
}

function warn({ settings }: RequestState, route: MountedRoute, status: number, reason: string): void {
  try {
    settings.warn(
      WARNINGS.invalidResponse(String(route), status, reason, route.name),
      `INVALID_RESPONSE ${route} ${status}`,
    );
  } catch (thrown) {
    // An `onWarning` that throws would end in the handler, or end the process.
    process.emitWarning(thrown instanceof Error ? thrown : String(thrown));
  }
}
