import type { LinkContext } from '../links/context';
import { ResolvedMap } from '../links/maps/resolved-map';
import { Resource } from '../links/resources/resource';
import { type Data, hasFields, jsonOf } from '../links/resources/stand-ins';
import type { DeclaredRoute } from '../registry/declared';
import type { RequestState } from '../request/request-state';
import { isSent } from './walk';

/** Gives a 201 its `Location`, unless it has one. With `getsLinks`, the body's own links give any warnings. */
export function locateCreated(state: RequestState, body: unknown, getsLinks: boolean): void {
  const { res } = state;
  if (res.statusCode !== 201 || res.hasHeader('Location')) return;
  const location = locationOf(state.context.with({ asksGuards: false, isQuiet: getsLinks }), state.linkedRoute, body);
  if (location !== undefined) res.location(location);
}

/** `undefined` where it would be a guess. */
function locationOf(context: LinkContext, route: DeclaredRoute | undefined, body: unknown): string | undefined {
  const selfAt = (path: string): string | undefined => {
    const found = objectAt(body, path.split('.'));
    return found && selfOf(context, found, route!.linksAt.get(path));
  };
  if (route?.locationAt !== undefined) return selfAt(route.locationAt);
  const top = objectAt(body, []);
  if (top === undefined) return undefined;
  // A top that should have a `self` and lacks it is no reason to take that of a part, such as its author.
  const hasSelf = isLinked(top) ? (top.links.self ?? top.mapOfSelf) : (route?.links as Data | undefined)?.self;
  if (hasSelf) return selfOf(context, top, route?.links);
  const paths = [...(route?.linksAt.keys() ?? [])].filter((path) => !path.includes('.') && objectAt(body, [path]));
  return paths.length === 1 ? selfAt(paths[0]!) : undefined;
}

/** What stands at a path, as the handler gave it. It is `undefined` unless that is written as one object. */
function objectAt(value: unknown, [first, ...rest]: readonly string[], key = ''): object | undefined {
  const json = value instanceof Resource ? value.data : jsonOf(value, key);
  if (!hasFields(value, json)) return undefined;
  if (first === undefined) return value as object;
  return isSent(json, first) ? objectAt(json[first], rest, first) : undefined;
}

function isLinked(value: object): value is Resource {
  return value instanceof Resource && value.isLinked;
}

function selfOf(context: LinkContext, value: object, usualMap: object | undefined): string | undefined {
  const map = isLinked(value) ? value.mapOfSelf : usualMap;
  const data = value instanceof Resource ? value.given : value;
  const self =
    (isLinked(value) ? value.links.self : undefined) ?? (map && ResolvedMap.of(context, map).self(context, data));
  return self === undefined || Array.isArray(self) || self.templated ? undefined : self.href;
}
