import { type LinkParameter, PathBuilder } from '../paths/path-builder';
import type { MountedRoute } from '../registry/mounted-route';
import type { RouteTable } from '../registry/route-table';
import { convertedType, givenType, keyOf, looseType, objectOf, queryMembers } from './value-types';

/** How the file starts. No other file is written over. */
export const MARK = '// Written by `express-hypermedia types`.';

/** What only a file with strict types has. */
export const STRICT_MARK = '  interface TypeChecks {';

/** The declarations that make a wrong name or a missing path value a compile error, and with `isStrict` a wrong value. */
export function typedNames(table: RouteTable, isStrict: boolean): string {
  const lines = isStrict
    ? strictInterfaces(table)
    : declare(
        'RouteValues',
        shapesOf(table, (route) => objectOf(pathMembers(route, looseType), 'object')),
      );
  const used = ['NoValues', 'Numeric', 'Value'].filter((type) => {
    const use = new RegExp(`[:|] ${type}\\b`);
    return (isStrict || type === 'Value') && lines.some((line) => use.test(line));
  });
  return [
    `${MARK} Run it again${isStrict ? ', with --strict,' : ''} when a route changes.`,
    used.length > 0 ? `import type { ${used.join(', ')} } from 'express-hypermedia';` : "import 'express-hypermedia';",
    '',
    "declare module 'express-hypermedia' {",
    ...lines,
    '}',
    '',
  ].join('\n');
}

function strictInterfaces(table: RouteTable): string[] {
  const takesVersion = ({ name }: MountedRoute): boolean =>
    table.versions.length > 0 && table.byName.get(name!)!.some((route) => route.hasVersionParam);
  const values = shapesOf(table, (route) => strictValues(route, takesVersion(route)));
  const namesByShape = new Map<string, string[]>();
  for (const [name, shape] of values) namesByShape.set(shape, [...(namesByShape.get(shape) ?? []), name]);
  const groups = [...namesByShape.values()].map((names): Member => [
    names[0]!,
    names.map((name) => JSON.stringify(name)).join(' | '),
  ]);
  return [
    ...declare('TypeChecks', [['strict', 'true']]),
    ...declare('RouteValues', values),
    ...declare('RouteParams', shapesOf(table, convertedParams)),
    ...declare('RouteGroups', groups),
  ];
}

type Member = [key: string, type: string];

function declare(name: string, members: readonly Member[]): string[] {
  return [`  interface ${name} {`, ...members.map(([key, type]) => `    ${keyOf(key)}: ${type};`), '  }'];
}

/** For each name, the union of the shapes of its routes. */
function shapesOf({ byName }: RouteTable, shapeOf: (route: MountedRoute) => string): Member[] {
  return [...byName.keys()].sort().map((name) => [name, [...new Set(byName.get(name)!.map(shapeOf))].join(' | ')]);
}

function parametersOf({ name, wholePath, constraints, hasVersionParam }: MountedRoute): readonly LinkParameter[] {
  return new PathBuilder(name!, wholePath, constraints, hasVersionParam ? '1' : undefined).parameters;
}

/** The type of each path value by its key, which ends in `?` where the value may be left out. */
function pathMembers(route: MountedRoute, typeOf: typeof givenType): Member[] {
  return parametersOf(route).map((parameter) => {
    const key = keyOf(parameter.name);
    const type = typeOf(parameter, route.constraints.get(parameter.name));
    if (parameter.optional) return [`${key}?`, `${type} | null | undefined`];
    return parameter.mountKey === undefined ? [key, type] : [`${key}?`, `${type} | undefined`];
  });
}

function strictValues(route: MountedRoute, takesVersion: boolean): string {
  const { query, options } = route.declared;
  const members = pathMembers(route, givenType);
  const others = query ? queryMembers(query) : [];
  if (takesVersion) others.unshift(['version?', 'string | number | null | undefined']);
  if (options.embed !== undefined) others.unshift(['embed?', 'string | readonly string[] | null | undefined']);
  for (const [key, type] of others) {
    if (!members.some(([taken]) => taken === key || `${taken}?` === key)) members.push([key, type]);
  }
  return objectOf(members, 'NoValues');
}

function convertedParams(route: MountedRoute): string {
  const members = parametersOf(route).map((parameter): Member => [
    keyOf(parameter.name) + (parameter.optional ? '?' : ''),
    convertedType(parameter, route.constraints.get(parameter.name)),
  ]);
  return objectOf(route.hasVersionParam ? [['version', 'string'], ...members] : members, 'object');
}
