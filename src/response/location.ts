import type { DeclaredRoute } from '../registry/declared';
import type { LinkContext } from '../links/context';
import { ResolvedMap } from '../links/maps/resolved-map';
import type { Data } from '../links/resources/as-sent';
import type { BodyLinker } from './body';
import { Resource } from '../links/resources/resource';

/**
 * The `Location` of a 201, or `undefined` where it would be a guess. `body` is what the handler passed, and `linked`
 * is the same with its links, if it gets any.
 */
export function locationOf(
  bodies: BodyLinker,
  route: DeclaredRoute | undefined,
  body: unknown,
  linked: Resource | undefined,
): string | undefined {
  const selfAt = (path: string): string | undefined => {
    const found = bodies.objectAt(body, path.split('.'));
    return found && selfOf(bodies.context, found, route!.linksAt.get(path), linked !== undefined);
  };
  if (route?.locationAt !== undefined) return selfAt(route.locationAt);
  const top = linked ?? bodies.objectAt(body, []);
  if (top === undefined) return undefined;
  // A top that should have a `self` and lacks it is no reason to take that of a part, such as its author.
  const hasSelf = isLinked(top) ? (top.links.self ?? top.mapOfSelf) : (route?.links as Data | undefined)?.self;
  if (hasSelf) return selfOf(bodies.context, top, route?.links, linked !== undefined);
  const paths = [...(route?.linksAt.keys() ?? [])].filter(
    (path) => !path.includes('.') && bodies.objectAt(body, [path]),
  );
  return paths.length === 1 ? selfAt(paths[0]!) : undefined;
}

function isLinked(value: object): value is Resource {
  return value instanceof Resource && value.isLinked;
}

function selfOf(
  context: LinkContext,
  value: object,
  usualMap: object | undefined,
  hasWarned: boolean,
): string | undefined {
  const map = isLinked(value) ? value.mapOfSelf : usualMap;
  const data = value instanceof Resource ? value.given : value;
  let self = isLinked(value) ? value.links.self : undefined;
  if (self === undefined && map !== undefined) {
    Object.assign(context, { asksGuards: false, isQuiet: hasWarned });
    try {
      self = ResolvedMap.of(context, map).self(context, data);
    } finally {
      Object.assign(context, { asksGuards: true, isQuiet: false });
    }
  }
  return self === undefined || Array.isArray(self) || self.templated ? undefined : self.href;
}
