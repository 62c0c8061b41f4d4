import { pathTemplate, variableName } from '../../paths/template';
import { queryFieldsOf } from '../../schemas/fields';
import type { Link, LinkAttributes } from '../../types/link';
import type { LinkContext } from '../context';
import { isAllowed } from './guards';
import { checkRivals, fragmentOf, type Order, queryOf, withBase } from './href';
import { createLink, tailOf } from './link';
import { fillsField } from './query-values';

/** A link with a template for what the order leaves open, unless the target's guard says no. */
export function templateLink(context: LinkContext, order: Order, given: LinkAttributes | undefined): Link | undefined {
  const { target, query } = order;
  const path = pathTemplate(target.filler, order.values);
  if (path.example !== undefined) checkRivals(context, order, path.example);
  const fixed = queryOf(context, order);
  const versionKey = target.version === undefined ? undefined : target.catalog.policy.query;
  // A variable is one value for the whole template, so a key can't be named as a path parameter is.
  const isOpen = (name: string): boolean =>
    name !== versionKey && !path.open.includes(name) && !(query && fillsField(query, name));
  const keys = queryFieldsOf(target.entry.declaration.query)
    .filter(({ name }) => isOpen(name))
    .map(({ name, takesArray }) => variableName(name) + (takesArray ? '*' : ''));
  const open = keys.length > 0 ? `{${fixed ? '&' : '?'}${keys.join(',')}}` : '';
  if (!isAllowed(context, order)) return undefined;
  const href = withBase(context, path.text) + fixed + open + fragmentOf(order);
  const isTemplated = path.open.length > 0 || keys.length > 0;
  return createLink(href, { ...(isTemplated && { templated: true }), ...tailOf(target, given) }, target.entry);
}
