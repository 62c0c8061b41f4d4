import type { Request } from 'express';
import { isGet } from '../links/link';
import type { Resource } from '../links/resource';
import type { Link } from '../links/types';
import { listOf } from '../lists';
import { fieldsOf } from '../schemas/fields';
import type { Format } from './format';
import { type Form, type FormField, formsOf, inputType, linksOf, queryTemplate, uniqueNames } from './forms';

/** Siren: links that are not GET become `actions`, and embedded resources `entities`. */
export const siren: Format = {
  mediaTypes: ['application/vnd.siren+json'],
  render: entityOf,
};

function entityOf(resource: Resource, req: Request): object {
  const nameFor = uniqueNames(resource);
  const gets = linksOf(resource).filter(([, link]) => isGet(link));
  const actions = [
    ...formsOf(resource, req, nameFor).map(actionOf),
    ...gets.flatMap(([relation, link]) => (link.templated ? searchOf(link, req, () => nameFor(relation)) : [])),
  ];
  const entities = Object.entries(resource.embedded).flatMap(([relation, items]) =>
    listOf(items).map((item) => ({ rel: [relation], ...entityOf(item, req) })),
  );
  return {
    properties: resource.data,
    entities: Object.keys(resource.embedded).length > 0 ? entities : undefined,
    actions: actions.length > 0 ? actions : undefined,
    links: gets.flatMap(([relation, { href, templated, title, type }]) =>
      templated ? [] : { rel: [relation], href, title, type },
    ),
  };
}

function actionOf({ name, link, method, fields }: Form): object {
  // Without a `type`, clients send form encoding.
  return { name, title: link.title, method, href: link.href, type: 'application/json', fields: fields.map(fieldOf) };
}

function fieldOf(field: FormField): object {
  const { name, schema, value } = field;
  return { name, title: schema.title, type: inputType(field), value: typeof value === 'object' ? undefined : value };
}

/** Siren has no URI templates. One for the query is a GET action, and one for the path is left out. */
function searchOf(link: Link, req: Request, name: () => string): object[] {
  const template = queryTemplate(link);
  if (!template) return [];
  const known = fieldsOf(req.namedRoutes.of(link)?.query);
  const open = template.keys.map((key) => {
    const field = known.find((one) => one.name === key);
    return field ? fieldOf({ ...field, value: undefined }) : { name: key, type: 'text' };
  });
  // A client puts the fields in place of the URL's query, so what is there already, such as the version, is one too.
  const fixed = new URLSearchParams(/\?([^#]*)/.exec(template.href)?.[1]);
  const hidden = [...new Map(fixed)].map(([key, value]) => ({ name: key, type: 'hidden', value }));
  return [{ name: name(), title: link.title, method: 'GET', href: template.href, fields: [...open, ...hidden] }];
}
