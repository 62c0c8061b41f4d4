// A link map's links as JSON text, with the fixed parts of each put together once.
import { wholeSegment } from '../paths/path-builder';
import type { LinkContext } from '../links/context';
import { buildRelation, type ResolvedMap } from '../links/maps/resolved-map';
import { ResolvedRouteLink } from '../links/maps/route-link';
import { needsOnlyPath, withBase } from '../links/urls/href';
import type { Data } from '../links/resources/as-sent';
import type { ResolvedMapTree } from './body';

/** Gives one member of `_links`, or nothing. All but the map's first start with a comma. */
export type LinkWriter = (context: LinkContext, data: object, bodyPath: string) => string;

/** The writers that each map was last used with. Most requests have the base of the last, and one slot can't grow. */
const lastWriters = new WeakMap<
  ResolvedMap,
  { base: string | undefined; writers: LinkWriter[]; isPathOnly: boolean[] }
>();

export function writersOf(context: LinkContext, { resolved }: ResolvedMapTree): LinkWriter[] | undefined {
  if (resolved === undefined) return undefined;
  const { relations } = resolved;
  const isPathOnly = relations.map(({ resolvedEntry: entry }) => {
    return entry instanceof ResolvedRouteLink && entry.isFieldsOnly && needsOnlyPath(context, entry.target);
  });
  const base = isPathOnly.includes(true) ? baseOf(context) : undefined;
  const last = lastWriters.get(resolved);
  if (last && last.base === base && last.isPathOnly.every((was, index) => was === isPathOnly[index])) {
    return last.writers;
  }
  const writers = relations.map((relation, index) =>
    writerOf(relation, index, isPathOnly[index] && base !== undefined ? context : undefined),
  );
  lastWriters.set(resolved, { base, writers, isPathOnly });
  return writers;
}

/** `undefined` if a `baseUrl` function fails, which each link must then report. */
function baseOf(context: LinkContext): string | undefined {
  try {
    return context.base;
  } catch {
    return undefined;
  }
}

/** With `from`, the link is that context's base and the path, filled with the data's fields. */
function writerOf(
  { relation, resolvedEntry: entry }: ResolvedMap['relations'][number],
  position: number,
  from: LinkContext | undefined,
): LinkWriter {
  const key = `${position > 0 ? ',' : ''}${JSON.stringify(relation)}:`;
  const writeAny: LinkWriter = (context, data, bodyPath) => {
    const json: string | undefined = JSON.stringify(buildRelation(entry, context, data, relation, bodyPath));
    return json === undefined ? '' : key + json;
  };
  if (!from || !(entry instanceof ResolvedRouteLink) || !entry.target.pathBuilder.between) return writeAny;

  const { sources, target, attributes } = entry;
  const [first, ...rest] = target.pathBuilder.between!;
  // An `href` needs no escaping: its base, its fixed text and its values hold no quote or backslash.
  const start = '{"href":"';
  const close = JSON.stringify({ href: '', ...attributes }).slice(start.length);
  // `join` makes flat strings, so the body has few pieces to copy at the end.
  const texts = [withBase(from, first!), ...rest].map((text, index) =>
    [index === 0 ? key + start : '', text, index === rest.length ? close : ''].join(''),
  );
  return (context, data, bodyPath) => {
    try {
      let member = texts[0]!;
      for (let index = 0; index < sources.length; index++) {
        const { field, parameter } = sources[index]!;
        const segment = wholeSegment((data as Data)[field], parameter.constraint);
        if (segment === undefined) return writeAny(context, data, bodyPath);
        member = member + segment + texts[index + 1]!;
      }
      return member;
    } catch {
      return writeAny(context, data, bodyPath); // A getter threw, which is a warning there.
    }
  };
}
