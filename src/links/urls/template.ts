import { pathTemplate, variableName } from '../../paths/template';
import { queryFieldsOf } from '../../schemas/fields';
import type { Link, LinkAttributes } from '../../types/link';
import type { LinkContext } from '../context';
import { isAllowed } from './guards';
import { checkEarlierRoutes, fragmentOf, type LinkParts, queryOf, withBase } from './href';
import { attributesOf, createLink } from './link';
import { fillsField } from './query-values';

/** A link with a template for what its values leave open, unless the target's guard says no. */
export function templateLink(
  context: LinkContext,
  parts: LinkParts,
  given: LinkAttributes | undefined,
): Link | undefined {
  const { target, query } = parts;
  const path = pathTemplate(target.pathBuilder, parts.pathValues);
  if (path.example !== undefined) checkEarlierRoutes(context, parts, path.example);
  const fixed = queryOf(context, parts);
  const versionKey = target.version === undefined ? undefined : target.table.versioning.query;
  // A variable is one value for the whole template, so a key can't be named as a path parameter is.
  const isOpen = (name: string): boolean =>
    name !== versionKey && !path.open.includes(name) && !(query && fillsField(query, name));
  const keys = queryFieldsOf(target.route.declared.query)
    .filter(({ name }) => isOpen(name))
    .map(({ name, takesArray }) => variableName(name) + (takesArray ? '*' : ''));
  const open = keys.length > 0 ? `{${fixed ? '&' : '?'}${keys.join(',')}}` : '';
  if (!isAllowed(context, parts)) return undefined;
  const href = withBase(context, path.text) + fixed + open + fragmentOf(parts);
  const isTemplated = path.open.length > 0 || keys.length > 0;
  return createLink(href, { ...(isTemplated && { templated: true }), ...attributesOf(target, given) }, target.route);
}
