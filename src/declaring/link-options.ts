import { invalidOption, show, suggest } from '../checks';
import { checkLinkMap } from '../links/maps/link-map';
import type { DeclaredRoute, LinkMapTree } from '../registry/declared';
import type { RouteOptions } from '../types/options';
import { lazily, type Where } from '../where';

type ResponseLinks = Pick<DeclaredRoute, 'links' | 'linksAt' | 'paging' | 'locationAt' | 'maps'>;

const NO_MAPS: ReadonlyMap<string, never> = new Map<string, never>();

/** Checks the options that put links into a route's responses, and arranges its maps by path. */
export function readLinkOptions(options: RouteOptions, where: Where): ResponseLinks {
  const { links, locationAt } = options;
  const paging = options.paging as DeclaredRoute['paging'];
  const linksAt: DeclaredRoute['linksAt'] = options.linksAt ? new Map(Object.entries(options.linksAt)) : NO_MAPS;
  if (links) checkLinkMap(links, where);
  for (const [path, map] of linksAt) {
    checkPath(path, where);
    checkLinkMap(
      map,
      lazily(() => `${where}, linksAt ${show(path)}`),
    );
  }
  if (locationAt !== undefined) checkLocationAt(locationAt, linksAt, where);
  const maps = links || paging || linksAt.size > 0 ? treeOf('', links, linksAt) : undefined;
  return { links, linksAt, paging, locationAt, maps };
}

function checkPath(path: string, where: Where): void {
  const keys = path.split('.');
  const refuse = (reason: string): Error => invalidOption(where, `the path ${show(path)} of "linksAt" ${reason}`);
  if (path === '') throw refuse('is empty. The map for the top of the body is the option "links".');
  if (keys.includes('')) throw refuse("has an empty key. Join keys by single dots, as in 'comments.author'.");
  if (keys.includes('_links')) throw refuse('leads into "_links", which a map writes. Give the path of the object.');
  if (keys.some((key) => key === '*' || key === '$' || /\[(?:\d*|\*)\]$/.test(key))) {
    throw refuse(
      "has a mark for an array or for any key. Write keys alone, as in 'comments.author': arrays are crossed.",
    );
  }
}

function checkLocationAt(path: string, linksAt: DeclaredRoute['linksAt'], where: Where): void {
  const map = linksAt.get(path) as { self?: unknown } | undefined;
  if (map === undefined) {
    const cure = suggest(path, linksAt.keys()) ?? 'Give that path a link map with a "self".';
    throw invalidOption(where, `"locationAt" is ${show(path)}, which is no path of "linksAt". ${cure}`);
  }
  if (!map.self || Array.isArray(map.self)) {
    throw invalidOption(where, `the link map at ${show(path)} has no single "self" for "locationAt". Give it one.`);
  }
}

function treeOf(path: string, map: object | undefined, linksAt: DeclaredRoute['linksAt']): LinkMapTree {
  const prefix = path === '' ? '' : `${path}.`;
  const children = new Map<string, LinkMapTree>();
  for (const other of linksAt.keys()) {
    const key = other.startsWith(prefix) ? other.slice(prefix.length).split('.', 1)[0]! : undefined;
    if (key === undefined || children.has(key)) continue;
    children.set(key, treeOf(prefix + key, linksAt.get(prefix + key), linksAt));
  }
  return { path, map, children };
}
