import { pathTemplate, variableName } from '../../paths/template';
import { queryFieldsOf } from '../../schemas/fields';
import type { Link, LinkAttributes } from '../../types/link';
import type { LinkContext } from '../context';
import { attributesOf, createLink } from './link';
import type { LinkParts } from './link-parts';
import { fillsField } from './query-values';
import { templateOf } from './url';

/** A link with a template for what its values leave open. */
export function templateLink(context: LinkContext, parts: LinkParts, given: LinkAttributes | undefined): Link {
  const { target, query } = parts;
  const path = pathTemplate(target.pathBuilder, parts.pathValues);
  // A variable is one value for the whole template, so a key can't be named as a path parameter is.
  const isOpen = (name: string): boolean =>
    name !== target.versionKey && !path.open.includes(name) && !(query && fillsField(query, name));
  const keys = queryFieldsOf(target.route.declared.query)
    .filter(({ name }) => isOpen(name))
    .map(({ name, takesArray }) => variableName(name) + (takesArray ? '*' : ''));
  const isTemplated = path.open.length > 0 || keys.length > 0;
  const attributes = { ...(isTemplated && { templated: true }), ...attributesOf(target, given) };
  return createLink(templateOf(context, parts, path, keys), attributes, target.route);
}
