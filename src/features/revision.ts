// `revision` and `ifMatch`: the headers by which a client's write can't undo another's. The app's store compares.
import type { NextFunction, Request, Response } from 'express';
import { dropsPromise, invalidOption, TEXT } from '../checks';
import { ADVICE } from '../errors/advice';
import { problem } from '../errors/problems';
import { WARNINGS } from '../errors/warnings';
import { revisionOf, tagOfResponse } from '../http/entity-tags';
import { isSuccess } from '../http/status';
import { adaptSetting } from '../internals/express-response';
import { headerTextOf } from '../internals/node-response';
import { readField } from '../links/maps/data-fields';
import { Resource } from '../links/resources/resource';
import { warn, warnSafely } from '../links/warnings';
import { textOf } from '../paths/values';
import { type RequestState, stateOf } from '../request/request-state';
import { refuse } from '../serving/problems';
import type { RouteOptions } from '../types/options';
import type { Where } from '../where';
import type { Feature, RouteFeature } from './feature';

const READS = ['GET', 'HEAD', 'OPTIONS'];

const MISSING: Record<number, string> = { 428: 'If-Match is missing' };

export const feature: Feature = {
  rules: {
    revision: [(value) => TEXT[0](value) || typeof value === 'function', "a field such as 'rev', or a function"],
    ifMatch: [(value) => value === 'required' || value === 'optional', "'required' or 'optional'"],
  },
  declare(options, method, where) {
    const { revision, ifMatch } = options;
    const ofTag = revision === undefined ? {} : tagging(revision);
    const ofCheck = ifMatch === undefined ? {} : checking(ifMatch, method, where);
    const isUnset = 'ifMatch' in options && ifMatch === undefined;
    return {
      ...ofTag,
      ...ofCheck,
      openapi: { ...ofTag.openapi, ...ofCheck.openapi },
      advice: () => (isUnset ? [ADVICE.guardUndefined('ifMatch')] : []),
    };
  },
};

type ETagFunction = ((bytes: string | Uint8Array, encoding?: string) => string | undefined) | undefined;

/** The responses whose data was searched for a revision. */
const searched = new WeakSet<Response>();

function tagging(revision: NonNullable<RouteOptions['revision']>): RouteFeature {
  const source = typeof revision === 'string' ? revision : undefined;
  return {
    enter: watchForBypass,
    readBody(state, body) {
      let text: string | undefined;
      let cause: unknown;
      try {
        const value = source === undefined ? (revision as (body: unknown) => unknown)(body) : valueAt(body, source);
        text = dropsPromise(value) ? undefined : textOf(value);
      } catch (error) {
        cause = error;
      }
      if (!text?.isWellFormed()) {
        text = undefined;
        const isNeeded = !state.res.hasHeader('ETag');
        if (isNeeded) warn(state.context, WARNINGS.revisionMissing(state.position.route?.name, source, cause));
      }
      searched.add(state.res);
      useTag(state.res, text);
    },
    openapi: { headers: { ETag: { description: 'The revision, to send as If-Match', schema: { type: 'string' } } } },
  };
}

/** What stands at a dotted path, which may lead through a resource that the handler has put in an envelope. */
function valueAt(holder: unknown, path: string): unknown {
  const data = Object(holder instanceof Resource ? holder.given : holder) as Record<string, unknown>;
  const value = readField(data, path);
  const dot = path.indexOf('.');
  return value !== undefined || dot < 0 ? value : valueAt(data[path.slice(0, dot)], path.slice(dot + 1));
}

/** Express asks for a tag once it has the last bytes, and only if the handler has set none. */
function useTag(res: Response, revision: string | undefined): void {
  adaptSetting(res, 'etag fn', (usual: ETagFunction): ETagFunction => (bytes, encoding) => {
    if (revision === undefined || !isSuccess(res.statusCode)) return usual?.(bytes, encoding);
    return tagOfResponse(revision, String(res.getHeader('Content-Type')), bytes);
  });
}

/** Text, a file or a stream shows no data to read a revision from. A cache may send again what had one. */
function watchForBypass(state: RequestState): void {
  const { res, settings } = state;
  const { route } = state.position;
  res.once('finish', () => {
    if (searched.has(res) || state.position.route !== route || !isSuccess(res.statusCode)) return;
    const head = headerTextOf(res);
    const isEmpty = res.statusCode === 204 || /^content-length: 0$/im.test(head);
    if (isEmpty || revisionOf(/^etag: (.*)/im.exec(head)?.[1] ?? '') !== undefined) return;
    warnSafely(settings, WARNINGS.revisionBypassed(String(route), route!.name), `MISSING_VALUE revision ${route}`);
  });
}

function checking(ifMatch: 'required' | 'optional', method: string, where: Where): RouteFeature {
  if (READS.includes(method)) {
    throw invalidOption(where, `"ifMatch" is for a route that changes something. Give a ${method} "revision" alone.`);
  }
  const isRequired = ifMatch === 'required';
  return {
    check: function checkIfMatch(req: Request, _res: Response, next: NextFunction): void {
      if (READS.includes(req.method)) return next();
      const header = req.headers['if-match']?.trim();
      if (header === undefined || header === '*') {
        const detail = 'Send If-Match, with the ETag of what you read or the "etag" of the link.';
        return isRequired ? refuse(req, problem('PreconditionRequired', detail), next) : next();
      }
      const revision = revisionOf(header);
      if (revision === undefined) {
        const detail = 'If-Match names no one revision of this resource. Read it again, and send its ETag.';
        return refuse(req, problem('PreconditionFailed', detail), next);
      }
      offerRevision(stateOf(req), revision);
      next();
    },
    openapi: {
      parameters: [
        {
          name: 'If-Match',
          in: 'header',
          required: isRequired,
          description: 'The ETag of what was read, or the `etag` of the link',
          schema: { type: 'string' },
        },
      ],
      problems: {
        412: 'The resource has changed since it was read',
        ...(isRequired ? MISSING : {}),
      },
    },
  };
}

/** Sets `req.valid.revision`. A handler that succeeds without reading it has compared nothing. */
function offerRevision({ req, res, settings, position: { route } }: RequestState, revision: string): void {
  const wasRead = defineWatched(req.valid, 'revision', revision);
  res.once('finish', () => {
    if (wasRead() || !isSuccess(res.statusCode)) return;
    warnSafely(settings, WARNINGS.revisionUnread(String(route), route!.name), `REVISION_UNREAD ${route}`);
  });
}

/** V8 keeps a new getter until a full collection, so this one can't see the request. */
function defineWatched(holder: object, key: string, value: unknown): () => boolean {
  let wasRead = false;
  Object.defineProperty(holder, key, {
    get: () => ((wasRead = true), value),
    set: (given) => (value = given),
    enumerable: true,
    configurable: true,
  });
  return () => wasRead;
}
