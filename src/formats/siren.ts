import type { Request } from 'express';
import type { Resource } from '../links/resources/resource';
import { isGet } from '../links/urls/link';
import { listOf } from '../lists';
import { type Field, queryFieldsOf } from '../schemas/fields';
import type { Link } from '../types/link';
import type { Format } from './format';
import {
  type Form,
  formsOf,
  inputType,
  isStructured,
  linksOf,
  queryTemplate,
  uniqueNames,
  withShowableFields,
} from './forms';

/**
 * Siren: links that are not GET become `actions`, and embedded resources `entities`.
 * @example
 * hateoas({ formats: [hal, siren] }); // For `Accept: application/vnd.siren+json`.
 */
export const siren: Format = {
  mediaTypes: ['application/vnd.siren+json'],
  render: entityOf,
};

function entityOf(resource: Resource, req: Request): object {
  const nameFor = uniqueNames(resource);
  const all = linksOf(resource);
  const forms = formsOf(resource, req, nameFor).flatMap(
    (form) => withShowableFields(form, (one) => !isStructured(one)) ?? [],
  );
  const hasAction = new Set(forms.map(({ link }) => link));
  const gets = all.filter(([, link]) => isGet(link));
  const actions = [
    ...forms.map(actionOf),
    ...gets.flatMap(([relation, link]) => (link.templated ? queryActionOf(link, req, () => nameFor(relation)) : [])),
  ];
  const entities = Object.entries(resource.embedded).flatMap(([relation, items]) =>
    listOf(items).map((item) => ({ rel: [relation], ...entityOf(item, req) })),
  );
  return {
    properties: resource.data,
    entities: Object.keys(resource.embedded).length > 0 ? entities : undefined,
    actions: actions.length > 0 ? actions : undefined,
    links: all.flatMap(([relation, link]) => {
      const { href, method, templated, title, type } = link;
      if (templated || hasAction.has(link)) return [];
      return { rel: [relation], href, method: isGet(link) ? undefined : method, title, type };
    }),
  };
}

function actionOf({ name, link, method, fields }: Form): object {
  // Without a `type`, clients send form encoding.
  const inputs = fields.map((field) => ({ ...fieldOf(field), value: field.value ?? undefined }));
  return {
    name,
    title: link.title,
    method,
    href: link.href,
    etag: link.etag,
    type: 'application/json',
    fields: inputs,
  };
}

function fieldOf(field: Field): object {
  return { name: field.name, title: field.schema.title, type: inputType(field) };
}

/** Siren has no URI templates. One for the query is a GET action, and one for the path is left out. */
function queryActionOf(link: Link, req: Request, name: () => string): object[] {
  const template = queryTemplate(link);
  if (!template) return [];
  const known = queryFieldsOf(req.namedRoutes.of(link)?.query);
  const open = template.keys.map((key) => {
    const field = known.find((one) => one.name === key);
    return field ? fieldOf(field) : { name: key, type: 'text' };
  });
  // A client puts the fields in place of the URL's query, so what is there already, such as the version, is one too.
  const fixed = new URLSearchParams(/\?([^#]*)/.exec(template.href)?.[1]);
  const hidden = [...new Map(fixed)].map(([key, value]) => ({ name: key, type: 'hidden', value }));
  return [{ name: name(), title: link.title, method: 'GET', href: template.href, fields: [...open, ...hidden] }];
}
