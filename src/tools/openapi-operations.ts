import { Filler } from '../paths/path-builder';
import { spell, type Variable, variablesOf, variantsOf } from '../paths/tokens';
import type { Entry } from '../registry/mounted-route';
import { tryResolve } from '../registry/resolve';
import type { Catalog } from '../registry/route-table';
import { pathSpelling, type Version } from '../versions/version';
import { freeName } from './openapi-schemas';

const METHODS = ['GET', 'PUT', 'POST', 'DELETE', 'OPTIONS', 'HEAD', 'PATCH', 'TRACE'];
const METHODS_OF_ALL = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** One method at one OpenAPI path. OpenAPI has no optional parts, so a route has one for each choice of them. */
export interface Operation {
  entry: Entry;
  method: string;
  path: string;
  /** The route's parameters in this path, each with the name that it has there. */
  parameters: Map<Variable, string>;
  id: string | undefined;
  /** Later routes at the same method and path, told apart by constraints, which OpenAPI can't do. */
  others: Entry[];
}

/** The operations of one version's routes and the neutral ones. */
export function operationsOf(catalog: Catalog, version: Version | undefined): Operation[] {
  const operations = new Map<string, Operation>();
  // OpenAPI forbids both /items/{id} and /items/{slug}, so the first gives the names.
  const namesByShape = new Map<string, string[]>();
  for (const entry of catalog.entries) {
    const { place, pattern, declaration } = entry;
    if (entry.isAlias || pattern.whyUnlinkable() || (place.versions && !place.versions.includes(version!))) continue;
    const inPath = place.hasVersionParam && version !== undefined ? pathSpelling(version) : undefined;
    // An unnamed `all()` is middleware.
    const ofAll = entry.name === undefined ? [] : METHODS_OF_ALL;
    const methods = declaration.method === 'ALL' ? ofAll : METHODS.filter((one) => one === declaration.method);
    for (const leaves of variantsOf(new Filler('', pattern, entry.checks, inPath).tokens)) {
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
        if (!taken || (taken.entry.name === undefined && entry.name !== undefined)) {
          operations.set(`${method} ${path}`, { entry, method, path, parameters, id: undefined, others: [] });
        } else if (taken.entry !== entry && entry.name !== undefined) {
          taken.others.push(entry);
        }
      }
    }
  }
  return withIds(catalog, version, [...operations.values()]);
}

/** The operation that a name resolves to has the name as its id. Others of that name say how they differ. */
function withIds(catalog: Catalog, version: Version | undefined, operations: Operation[]): Operation[] {
  const named = operations.filter(({ entry }) => entry.name !== undefined);
  const wish = { version, isExplicit: false, method: undefined, from: catalog.root };
  const mains = new Map<string, Operation>();
  for (const operation of named) {
    const name = operation.entry.name!;
    const main = mains.get(name);
    const isResolved = tryResolve(catalog, name, wish)?.entry === operation.entry;
    if (!main || (isResolved && main.entry !== operation.entry)) mains.set(name, operation);
  }
  const taken = new Set(mains.keys());
  for (const operation of named) {
    const { entry, method, parameters } = operation;
    const main = mains.get(entry.name!)!;
    const kept = [...parameters.keys()].map(({ name }) => name);
    const lacking = [...main.parameters.keys()].map(({ name }) => name).filter((name) => !kept.includes(name));
    const words = [
      entry.name,
      main.entry.place.versions && !entry.place.versions ? 'neutral' : [],
      method === main.method ? [] : method.toLowerCase(),
      entry === main.entry && lacking.length > 0 ? ['without', ...lacking] : [],
    ];
    operation.id = operation === main ? entry.name : freeName(words.flat().join('_'), taken);
  }
  return operations;
}
