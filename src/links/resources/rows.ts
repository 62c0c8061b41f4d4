import { wholeSegment } from '../../paths/path-builder';
import type { LinkContext } from '../context';
import { buildRelation, type ResolvedMap } from '../maps/resolved-map';
import { ResolvedRouteLink } from '../maps/route-link';
import { type Fields, needsOnlyPath, withBase } from '../urls/href';
import type { BodyLinker, ResolvedMapTree } from './body';
import { Resource } from './resource';

/**
 * The same bytes as `JSON.stringify(bodies.items(…))`, without making an object for each row and link.
 * An `href` needs no escaping: its base, its fixed text and its values hold no quote or backslash.
 */
export function writeRows(bodies: BodyLinker, tree: ResolvedMapTree, rows: readonly unknown[]): string {
  const { view, context } = bodies;
  const writers = tree.resolved!.relations.map((resolvedEntry, index) =>
    writerOf(resolvedEntry, context, index > 0 ? ',' : ''),
  );
  let text = '[';
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const json = view.sent(row, index);
    const data = row instanceof Resource ? undefined : view.fields(row, json, index);
    if (index > 0) text += ',';
    if (data === undefined) {
      text += JSON.stringify(json) ?? 'null';
      continue;
    }
    const fields = JSON.stringify(view.withoutStoredLinks(data));
    text += fields.length === 2 ? '{"_links":{' : `${fields.slice(0, -1)},"_links":{`;
    let links = '';
    for (let at = 0; at < writers.length; at++) {
      const member = writers[at]!(row as Fields);
      links += links === '' && at > 0 ? member.slice(1) : member;
    }
    text += `${links}}}`;
  }
  return `${text}]`;
}

/** Gives one member of a row's `_links`, or nothing. All but the map's first start with a comma. */
type Writer = (row: Fields) => string;

function writerOf(
  { relation, resolvedEntry }: ResolvedMap['relations'][number],
  context: LinkContext,
  comma: string,
): Writer {
  const key = `${comma}${JSON.stringify(relation)}:`;
  const writeAny: Writer = (row) => {
    const json: string | undefined = JSON.stringify(buildRelation(resolvedEntry, context, row, relation, ''));
    return json === undefined ? '' : key + json;
  };
  if (!(resolvedEntry instanceof ResolvedRouteLink)) return writeAny;
  const start = '{"href":"';
  const [open, close] = [key + start, JSON.stringify({ href: '', ...resolvedEntry.attributes }).slice(start.length)];
  const { sources, target } = resolvedEntry;
  const { between } = target.pathBuilder;
  if (!between || !resolvedEntry.isFieldsOnly || !needsOnlyPath(context, target)) return writeAny;

  // `join` makes flat strings, so the body has few pieces to copy at the end.
  const texts = between.map((text, index) =>
    [...(index === 0 ? [open, withBase(context, text)] : [text]), index === sources.length ? close : ''].join(''),
  );
  return (row) => {
    try {
      let member = texts[0]!;
      for (let index = 0; index < sources.length; index++) {
        const { field, parameter } = sources[index]!;
        const segment = wholeSegment(row[field], parameter.constraint);
        if (segment === undefined) return writeAny(row);
        member = member + segment + texts[index + 1]!;
      }
      return member;
    } catch {
      return writeAny(row); // A getter threw, which is a warning there.
    }
  };
}
