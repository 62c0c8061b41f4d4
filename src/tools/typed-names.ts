import { Filler } from '../paths/path-builder';
import type { Entry } from '../registry/mounted-route';
import type { Catalog } from '../registry/route-table';

/** How the file starts. No other file is written over. */
export const MARK = '// Written by `express-hypermedia types`.';

/** The declarations that make a wrong name or a missing path value a compile error. */
export function typedNames(catalog: Catalog): string {
  const members = [...catalog.byName.keys()].sort().map((name) => {
    const shapes = new Set(catalog.byName.get(name)!.map(shapeOf));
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

function shapeOf({ name, pattern, checks, place }: Entry): string {
  const { slots } = new Filler(name!, pattern, checks, place.hasVersionParam ? '1' : undefined);
  const fields = slots.map((slot) => {
    const type = slot.type === 'wildcard' ? 'Value | readonly Value[]' : 'Value';
    if (slot.optional) return `${keyOf(slot.name)}?: ${type} | null | undefined`;
    return slot.mountKey === undefined ? `${keyOf(slot.name)}: ${type}` : `${keyOf(slot.name)}?: ${type} | undefined`;
  });
  return fields.length > 0 ? `{ ${fields.join('; ')} }` : 'object';
}

function keyOf(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}
