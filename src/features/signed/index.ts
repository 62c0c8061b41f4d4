// `signed`: a link that works without a login, for a limited time, and that nobody can alter.
import type { NextFunction, Request, Response } from 'express';
import { checkOptions, invalidOption, isPlainObject, type Rule, TEXTS } from '../../checks';
import { ADVICE } from '../../errors/advice';
import { linkError } from '../../errors/error';
import { problem } from '../../errors/problems';
import { MAX_QUERY_PAIRS } from '../../http/query-parser';
import { decodePair } from '../../http/urls';
import type { LinkContext } from '../../links/context';
import { EXPIRES_IN } from '../../links/urls/link-parts';
import { stateOf } from '../../request/request-state';
import { baseOf } from '../../schemas/reshape-query';
import { refuse } from '../../serving/problems';
import type { SignedOptions } from '../../types/options';
import { lazily } from '../../where';
import type { Feature, LinkToFinish } from '../feature';
import { configure, keysOf, scopeOf } from './keys';
import { expiryOf, KEY, readRequest, sign, type Subject } from './signature';

const RULES: Record<keyof SignedOptions, Rule> = { expiresIn: EXPIRES_IN, ignore: TEXTS };

/** What mail tools and social networks add to a link. */
const TRACKING = /^(?:utm_|(?:fbclid|gclid)$)/;

/** For each request whose signature has passed: the route that it was for, and when it expires. */
const passed = new WeakMap<Request, { route: object; expiry: number }>();

export const feature: Feature = {
  rules: { signed: [isPlainObject, 'an object such as { expiresIn: 3600 }'] },
  configure,
  declare({ signed, embed }, _method, where) {
    if (signed === undefined) return { advice: () => [ADVICE.guardUndefined('signed')] };
    const here = lazily(() => `${where}, signed`);
    checkOptions(signed, RULES, here);
    const { expiresIn } = signed;
    if (expiresIn === undefined) {
      throw invalidOption(here, 'add "expiresIn": the seconds that a link lasts, or Infinity.');
    }
    // A part is only what the client would get by following a link, so asking for one grants nothing more.
    const ignored = new Set([...(signed.ignore ?? []), ...(embed ? ['embed'] : [])]);
    const isIgnored = (key: string): boolean =>
      TRACKING.test(baseOf(key)) || ignored.has(key) || ignored.has(baseOf(key));

    return {
      mount(route, registry) {
        if (route.name === undefined) {
          throw invalidOption(
            route,
            'no link can be built to it, so "signed" would refuse each request. Give it a "name".',
          );
        }
        keysOf(registry, route);
      },

      checkFirst: function checkSignature(req: Request, _res: Response, next: NextFunction): void {
        const state = stateOf(req);
        const { route, params } = state.position;
        const keys = keysOf(state.settings.registry, route!);
        const { signature, pairs } = readRequest(req.originalUrl, isIgnored);
        const link = { route: route!, params: params!, version: state.version.served, method: req.method };
        const expiry = signature && expiryOf(signature, subjectOf(state.context, link, pairs), keys);
        if (typeof expiry !== 'number') {
          return refuse(req, problem('InvalidSignature', 'This link is not signed, or it was changed.'), next);
        }
        if (expiry * 1000 <= Date.now()) return refuse(req, problem('LinkExpired', 'This link has expired.'), next);
        passed.set(req, { route: route!, expiry });
        next();
      },

      ownsQueryKey: (key) => key === KEY || isIgnored(key),
      linkKey: KEY,
      grantsAccess: true,

      finishQuery(context, link, given) {
        const { req, settings } = context.origin;
        const { route, kind, options } = link;
        if (kind === 'template') {
          throw linkError('INVALID_OPTION', route.name!, 'a template cannot be signed. Give each value, and use to().');
        }
        const pairs = given.filter((pair) => decodePair(pair)[0] !== KEY);
        // The URL of a page is the client's own, and a refusal must not hand it back signed.
        if (kind === 'page' && passed.get(req!)?.route !== route) return pairs;
        if (kind !== 'page' && pairs.length >= MAX_QUERY_PAIRS) {
          const reason = `its query has ${pairs.length} values, and a signed link holds ${MAX_QUERY_PAIRS - 1}.`;
          throw linkError('INVALID_VALUE', route.name!, `${reason} Give fewer.`);
        }
        const keys = keysOf(settings.registry, route);
        const own = Math.ceil(Date.now() / 1000 + (options?.expiresIn ?? expiresIn));
        // A map may be shared with routes that need a login, so neither its entries nor its functions lift the limit.
        const isLifted = kind === 'call' && context.scope.row === undefined && options?.expiresIn !== undefined;
        const covered = pairs
          .filter(Boolean)
          .map(decodePair)
          .filter(([key]) => !isIgnored(key));
        const signature = sign(
          subjectOf(context, link, covered),
          isLifted ? own : Math.min(own, limitOf(req)),
          keys[0]!,
        );
        return [...pairs, `${KEY}=${signature}`];
      },

      openapi: {
        parameters: [
          {
            name: KEY,
            in: 'query',
            required: true,
            description: 'Only the server can make it, so follow a link that the server has sent',
            schema: { type: 'string' },
          },
        ],
        problems: { 403: 'The link is not signed, was changed or has expired' },
      },
    };
  },
};

/** The expiry of the signed request that is being served, or of one that it is embedded in. */
function limitOf(req: Request | undefined): number {
  return req === undefined ? Infinity : Math.min(passed.get(req)?.expiry ?? Infinity, limitOf(req.embeddedIn));
}

function subjectOf(
  { origin }: LinkContext,
  { route, params, version, method }: Pick<LinkToFinish, 'route' | 'params' | 'version' | 'method'>,
  pairs: Subject['pairs'],
): Subject {
  const valueOf = (name: string): unknown =>
    name === 'version' && route.hasVersionParam ? route.versionInPath(params) : params[name];
  return {
    scope: scopeOf(origin, route),
    method,
    mount: origin.mount,
    path: route.wholePath.text,
    // No link can carry a framework's label that is not in its path, so one signature serves each version of the route.
    version: route.isLabelled ? String(route.versions) : version,
    values: route.wholePath.parameters.map(({ name }) => valueOf(name)),
    pairs,
  };
}
