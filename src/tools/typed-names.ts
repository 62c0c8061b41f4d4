import { PathBuilder } from '../paths/path-builder';
import type { MountedRoute } from '../registry/mounted-route';
import type { RouteTable } from '../registry/route-table';

/** How the file starts. No other file is written over. */
export const MARK = '// Written by `express-hypermedia types`.';

/** The declarations that make a wrong name or a missing path value a compile error. */
export function typedNames(table: RouteTable): string {
  const members = [...table.byName.keys()].sort().map((name) => {
    const shapes = new Set(table.byName.get(name)!.map(shapeOf));
    return `    ${keyOf(name)}: ${[...shapes].join(' | ')};`;
  });
  const usesValue = members.some((member) => /: Value\b/.test(member));
  return [
    `${MARK} Run it again when a route changes.`,
    usesValue ? "import type { Value } from 'express-hypermedia';" : "import 'express-hypermedia';",
    '',
    "declare module 'express-hypermedia' {",
    '  interface RouteValues {',
    ...members,
    '  }',
    '}',
    '',
  ].join('\n');
}

function shapeOf({ name, wholePath, constraints, hasVersionParam }: MountedRoute): string {
  const { parameters } = new PathBuilder(name!, wholePath, constraints, hasVersionParam ? '1' : undefined);
  const fields = parameters.map((parameter) => {
    const type = parameter.type === 'wildcard' ? 'Value | readonly Value[]' : 'Value';
    if (parameter.optional) return `${keyOf(parameter.name)}?: ${type} | null | undefined`;
    return parameter.mountKey === undefined
      ? `${keyOf(parameter.name)}: ${type}`
      : `${keyOf(parameter.name)}?: ${type} | undefined`;
  });
  return fields.length > 0 ? `{ ${fields.join('; ')} }` : 'object';
}

function keyOf(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}
