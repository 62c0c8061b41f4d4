// OpenAPI's Link Objects, which say how a response's values fill the parameters of another operation.
import { routeLinksOf } from '../../links/maps/link-map';
import { ResolvedRouteLink } from '../../links/maps/route-link';
import { NameResolver } from '../../links/urls/name-resolver';
import type { LinkTarget } from '../../links/urls/target';
import { append } from '../../lists';
import { textOf } from '../../paths/values';
import type { LinkMapTree } from '../../registry/declared';
import type { MountedRoute } from '../../registry/mounted-route';
import type { RouteTable } from '../../registry/route-table';
import { queryPropertiesOf } from '../../schemas/fields';
import { pointerTo } from '../../schemas/schema';
import type { Subschema } from '../../schemas/subschema';
import type { RouteLink } from '../../types/link-builder';
import type { Version } from '../../versions/version';
import { type Json, objectOf } from './json';
import type { LinkTargets } from './link-schemas';
import { freeName, keyText } from './names';
import type { Operation } from './operations';

type Entry = RouteLink<object, string>;

/** The expression for a field of the object that a map is for. `undefined` if an array is on the way to it. */
type FieldExpression = (field: string) => string | undefined;

const namesOf = ({ parameters }: Operation): string[] => [...parameters.keys()].map(({ name }) => name);

/** The links between the operations of one document. */
export class LinkObjects {
  readonly #byRoute = new Map<MountedRoute, Operation[]>();

  constructor(
    private readonly table: RouteTable,
    private readonly version: Version | undefined,
    operations: readonly Operation[],
  ) {
    for (const operation of operations) append(this.#byRoute, operation.route, operation);
  }

  /** One for each entry of the route's maps that names a route of this document. `body` is the response's schema. */
  of(from: Operation, body: Subschema): Json | undefined {
    const { maps, paging } = from.route.declared;
    const keys = new Set<string>();
    const objects: [string, Json][] = [];
    const visit = ({ path, map, children }: LinkMapTree, described: Subschema): void => {
      // A pointer names one item, and a map is for each. What a route pages is a list, though no schema says so.
      if (described.takesArray || (paging && path !== '' && described.isUnknown)) return;
      const steps = path === '' ? [] : path.split('.');
      for (const [relation, value] of Object.entries(map ?? {})) {
        for (const entry of routeLinksOf(value)) {
          const object = this.#linkObject(from, entry, (field) => expressionOf(steps, field, described));
          if (object) objects.push([freeName(keyText([...steps, relation].join('.')), keys), object]);
        }
      }
      for (const [key, child] of children) visit(child, described.atKey(key));
    };
    if (maps) visit(maps, body);
    return objectOf(objects);
  }

  /** The fields that a map's `self` is made from. `undefined` if more than those decide whether it is there. */
  fieldsOfSelf(from: Operation, map: object): string[] | undefined {
    const { self } = map as Json;
    const [entry] = Array.isArray(self) ? [] : routeLinksOf(self);
    const link = entry && !entry.each && !entry.when && !entry.visible ? this.#resolve(from, entry) : undefined;
    if (!link || link.target.guards.length > 0) return undefined;
    const fixed = { ...entry!.values } as Json;
    const fromData = link.sources.filter(
      ({ parameter, isNamed, isInherited }) =>
        !isInherited && fixed[parameter.name] === undefined && (isNamed || !isShared(from, parameter.mountKey)),
    );
    return [...fromData.map(({ field }) => field), ...link.queryFields.map(([, field]) => field)];
  }

  /** Where the links of an operation's responses lead. */
  targetsOf(from: Operation): LinkTargets {
    return {
      // A paging link is a GET of the request's URL, so that of a POST leads to another operation.
      ofPaging: from.method === 'GET' ? from.id : undefined,
      ofEntry: (entry) => this.operationOf(from, entry)?.id,
    };
  }

  /** Where an entry leads. The operations of one route differ only in their paths, and the first has all its parameters. */
  operationOf(from: Operation, entry: Entry): Operation | undefined {
    const link = this.#resolve(from, entry);
    return link && this.#operationsAt(link.target)[0];
  }

  #resolve(from: Operation, entry: Entry): ResolvedRouteLink | undefined {
    const resolver = NameResolver.of(this.table, from.route.router, this.version);
    return ResolvedRouteLink.unlessLacking(resolver, entry, undefined);
  }

  #linkObject(from: Operation, entry: Entry, inBody: FieldExpression): Json | undefined {
    const link = this.#resolve(from, entry);
    const fixed = { ...entry.values } as Json;
    // A client can't put together a link that grants access, and a pointer names one item of many.
    if (link?.target.grantsAccess || entry.each !== undefined) return undefined;
    const to = link && this.#targetOf(from, link, fixed);
    if (!to) return undefined;
    const { target, sources, queryFields } = link;

    const inPath = [...to.parameters].map(([{ name }, documented]): [string, string | undefined] => {
      const { parameter, field, isNamed, isInherited } = sources.find((source) => source.parameter.name === name)!;
      const own = [...from.parameters].find(([variable]) => variable.name === name)?.[1];
      const isFromRequest = isInherited || (!isNamed && own !== undefined && isShared(from, parameter.mountKey));
      return [documented, textOf(fixed[name]) ?? (isFromRequest ? own && `$request.path.${own}` : inBody(field))];
    });
    if (inPath.some(([, expression]) => expression === undefined)) return undefined;
    const declared = queryPropertiesOf(target.route.declared.query).map(({ name }) => name);
    const inQuery = [
      ...queryFields.map(([key, field]) => [key, inBody(field)] as const),
      ...Object.entries({ ...fixed, ...entry.query }).map(([key, value]) => [key, textOf(value)] as const),
    ].filter(([key]) => declared.includes(key) && !namesOf(to).includes(key));
    const versionKey = target.carried && this.table.versioning.query;
    const parameters = objectOf([
      ...inPath,
      ...inQuery,
      ...(versionKey ? [[versionKey, target.carried] as const] : []),
    ]);
    return { operationId: to.id, description: entry.title, parameters };
  }

  #targetOf(from: Operation, { target, sources }: ResolvedRouteLink, fixed: Json): Operation | undefined {
    // Data is taken to have an optional value if the request for it had that value.
    const needed = sources.filter(
      ({ parameter, isNamed }) =>
        !parameter.optional || isNamed || fixed[parameter.name] !== undefined || namesOf(from).includes(parameter.name),
    );
    return this.#operationsAt(target).findLast((one) =>
      needed.every(({ parameter }) => namesOf(one).includes(parameter.name)),
    );
  }

  /** None if the target is hidden, or in another version than the document. */
  #operationsAt({ route, method, version }: LinkTarget): Operation[] {
    if (version !== undefined && version !== this.version) return [];
    return (this.#byRoute.get(route) ?? []).filter((one) => one.method === method);
  }
}

/** Whether a link takes this value from a mount that its own route is beneath too. */
function isShared({ route }: Operation, mountKey: string | undefined): boolean {
  return mountKey !== undefined && route.wholePath.parameters.some((parameter) => parameter.mountKey === mountKey);
}

/** As `readField` reads it: a field of exactly that name wins over a dotted one. */
function expressionOf(steps: readonly string[], field: string, described: Subschema): string | undefined {
  const dot = described.names.has(field) ? -1 : field.indexOf('.');
  if (dot >= 0) {
    const key = field.slice(0, dot);
    const inner = described.atKey(key);
    return inner.takesArray ? undefined : expressionOf([...steps, key], field.slice(dot + 1), inner);
  }
  const pointer = pointerTo([...steps, field]);
  return `$response.body#${pointer}`;
}
