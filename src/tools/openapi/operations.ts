import { PathBuilder } from '../../paths/path-builder';
import { spell, type Variable, variablesOf, variantsOf } from '../../paths/tokens';
import type { MountedRoute } from '../../registry/mounted-route';
import { tryResolve } from '../../registry/resolve';
import type { RouteTable } from '../../registry/route-table';
import { pathSpelling, type Version } from '../../versions/version';
import { freeName } from './components';

const METHODS = ['GET', 'PUT', 'POST', 'DELETE', 'OPTIONS', 'HEAD', 'PATCH', 'TRACE'];
const METHODS_OF_ALL = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** One method at one OpenAPI path. OpenAPI has no optional parts, so a route has one for each choice of them. */
export interface Operation {
  route: MountedRoute;
  method: string;
  path: string;
  /** The route's parameters in this path, each with the name that it has there. */
  parameters: Map<Variable, string>;
  id: string | undefined;
  /** Later routes at the same method and path, told apart by constraints, which OpenAPI can't do. */
  others: MountedRoute[];
}

/** The operations of one version's routes and the neutral ones. */
export function operationsOf(table: RouteTable, version: Version | undefined): Operation[] {
  const operations = new Map<string, Operation>();
  // OpenAPI forbids both /items/{id} and /items/{slug}, so the first gives the names.
  const namesByShape = new Map<string, string[]>();
  for (const route of table.routes) {
    const { wholePath, declared } = route;
    if (route.isAlias || wholePath.whyUnlinkable() || !route.servesVersion(version)) continue;
    const inPath = route.hasVersionParam && version !== undefined ? pathSpelling(version) : undefined;
    // An unnamed `all()` is middleware.
    const ofAll = route.name === undefined ? [] : METHODS_OF_ALL;
    const methods = declared.method === 'ALL' ? ofAll : METHODS.filter((one) => one === declared.method);
    for (const leaves of variantsOf(new PathBuilder('', wholePath, route.constraints, inPath).tokens)) {
      const variables = variablesOf(leaves);
      const pathWith = (nameOf: (variable: Variable) => string): string =>
        spell(leaves, (variable) => `{${nameOf(variable)}}`).replace(/^(?!\/)/, '/');
      const shape = pathWith(() => '');
      for (const method of methods) {
        const names = namesByShape.get(shape) ?? variables.map(({ name }) => name);
        namesByShape.set(shape, names);
        const parameters = new Map(variables.map((variable, index) => [variable, names[index]!]));
        const path = pathWith((variable) => parameters.get(variable)!);
        const taken = operations.get(`${method} ${path}`);
        // An unnamed route before a named one at the same path is the named one's middleware.
        if (!taken || (taken.route.name === undefined && route.name !== undefined)) {
          operations.set(`${method} ${path}`, { route, method, path, parameters, id: undefined, others: [] });
        } else if (taken.route !== route && route.name !== undefined) {
          taken.others.push(route);
        }
      }
    }
  }
  return withIds(table, version, [...operations.values()]);
}

/** The operation that a name resolves to has the name as its id. Others of that name say how they differ. */
function withIds(table: RouteTable, version: Version | undefined, operations: Operation[]): Operation[] {
  const named = operations.filter(({ route }) => route.name !== undefined);
  const wanted = { version, isExplicit: false, method: undefined, from: table.root };
  const mains = new Map<string, Operation>();
  for (const operation of named) {
    const name = operation.route.name!;
    const main = mains.get(name);
    const isResolved = tryResolve(table, name, wanted)?.route === operation.route;
    if (!main || (isResolved && main.route !== operation.route)) mains.set(name, operation);
  }
  const taken = new Set(mains.keys());
  for (const operation of named) {
    const { route, method, parameters } = operation;
    const main = mains.get(route.name!)!;
    const kept = [...parameters.keys()].map(({ name }) => name);
    const lacking = [...main.parameters.keys()].map(({ name }) => name).filter((name) => !kept.includes(name));
    const words = [
      route.name,
      main.route.versions && !route.versions ? 'neutral' : [],
      method === main.method ? [] : method.toLowerCase(),
      route === main.route && lacking.length > 0 ? ['without', ...lacking] : [],
    ];
    operation.id = operation === main ? route.name : freeName(words.flat().join('_'), taken);
  }
  return operations;
}
