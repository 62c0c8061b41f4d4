// What the formats with forms have in common. It reads a resource and a request as any format can.
import type { Request } from 'express';
import { trimSlashes } from '../http/urls';
import { replacerForStandIns, replacerOf } from '../links/resources/replacer';
import type { Resource } from '../links/resources/resource';
import { isGet } from '../links/urls/link';
import { listOf } from '../lists';
import { allFieldsOf, type Field } from '../schemas/fields';
import type { Link } from '../types/link';
import { SentResource } from './sent-resource';

/** A field of a form, with the value that it starts with. */
export interface FormField extends Field {
  value: unknown;
  /** Whether `value` is what the resource has now, as opposed to a default. */
  isCurrent: boolean;
}

/** A link that is not GET, with the fields of its target's `body`. */
export interface Form {
  /** The relation; numbered from the second link of an array, since names must differ. */
  name: string;
  link: Link;
  method: string;
  fields: FormField[];
  /** The properties that a library's schema can't describe, for which there is no field. */
  undescribed: FormField[];
  /** Whether the target has a `body` schema. */
  takesBody: boolean;
}

/** Each link of a resource, with its relation. */
export function linksOf(resource: Resource): [relation: string, link: Link][] {
  return Object.entries(resource.links).flatMap(([relation, links]) =>
    listOf(links).map((link): [string, Link] => [relation, link]),
  );
}

/** A resource's `self`, or the first of several. */
export function selfOf(resource: Resource): Link | undefined {
  return listOf(resource.links.self ?? [])[0];
}

/** Gives `name`, or else `name-2`, `name-3`… such that no name is given twice or is another relation. */
export function uniqueNames(resource: Resource): (relation: string) => string {
  const counts = new Map<string, number>();
  return (relation) => {
    let count = (counts.get(relation) ?? 0) + 1;
    while (count > 1 && Object.hasOwn(resource.links, `${relation}-${count}`)) count++;
    counts.set(relation, count);
    return count === 1 ? relation : `${relation}-${count}`;
  };
}

/** The data as a client would get it in JSON: the app's `json replacer` may hide or change fields. */
export function visibleData(
  resource: Resource,
  req: Request,
  reviver?: Parameters<typeof JSON.parse>[1],
): Record<string, unknown> {
  const ofApp = resource instanceof SentResource ? undefined : replacerOf(req);
  const replacer = replacerForStandIns(ofApp) as Parameters<typeof JSON.stringify>[1];
  return JSON.parse(JSON.stringify(resource.data, replacer) ?? '{}', reviver) as Record<string, unknown>;
}

/** The forms of a resource. A templated link has none, since a form's target can't be a template. */
export function formsOf(resource: Resource, req: Request, nameFor = uniqueNames(resource)): Form[] {
  let data: Record<string, unknown> | undefined;
  return linksOf(resource).flatMap(([relation, link]) => {
    if (isGet(link) || link.templated) return [];
    const method = link.method!.toUpperCase();
    const { body, path = '' } = req.namedRoutes.of(link) ?? {};
    const current = body && updates(method, link, path, resource) ? (data ??= currentValues(resource, req)) : undefined;
    const all = body ? allFieldsOf(body).map((field) => withStartValue(field, current)) : [];
    const fields = all.filter(({ isDescribed }) => isDescribed);
    const undescribed = all.filter(({ isDescribed }) => !isDescribed);
    return { name: nameFor(relation), link, method, fields, undescribed, takesBody: body !== undefined };
  });
}

/** The resource's data, without the links and parts that were put inside it: a form would send those to be stored. */
function currentValues(resource: Resource, req: Request): Record<string, unknown> {
  const added = resource instanceof SentResource ? ['_links', '_embedded'] : ['_links'];
  return visibleData(resource, req, (key, value: unknown) => (added.includes(key) ? undefined : value));
}

/** The field as a form starts: with the resource's value if the form updates it, else with the default. */
export function withStartValue(field: Field, current?: Record<string, unknown>): FormField {
  const { name, schema, type, choices } = field;
  if (schema.writeOnly === true || schema.format === 'password') {
    return { ...field, value: undefined, isCurrent: false };
  }
  if (!current || !Object.hasOwn(current, name)) return { ...field, value: schema.default, isCurrent: false };
  const value = current[name];
  // Where several types fit, the value must go back as the one that it has.
  const own = Array.isArray(value) ? 'array' : typeof value;
  const mayBeOwn = type === undefined || listOf(schema.type).length > 1 || choices?.includes(value);
  const isOther = value !== null && mayBeOwn && own !== (type === 'integer' ? 'number' : type);
  return { ...field, type: isOther ? own : type, value, isCurrent: true };
}

/** Whether a field holds an object or an array, which HAL-FORMS and Siren have no input for. */
export function isStructured({ type, value }: FormField): boolean {
  return type === 'object' || type === 'array' || (typeof value === 'object' && value !== null);
}

/**
 * The form with only the fields that a format can show. It is `undefined` if that form would lose data, as a PUT
 * erases what it lacks, or could never pass.
 */
export function withShowableFields(form: Form, canShow: (field: FormField) => boolean): Form | undefined {
  const fields = form.fields.filter(canShow);
  const leftOut = [...form.fields.filter((field) => !canShow(field)), ...form.undescribed];
  const isPartial = leftOut.length > 0 || (form.takesBody && fields.length === 0);
  if ((isPartial && form.method === 'PUT') || leftOut.some(({ required }) => required)) return undefined;
  return { ...form, fields };
}

/**
 * Whether a link updates this resource, so that its form starts with the resource's values: a PUT or PATCH to its
 * `self`, or to a fixed path beneath it, such as `/users/:id/name`.
 */
function updates(method: string, link: Link, routePath: string, resource: Resource): boolean {
  if (method !== 'PUT' && method !== 'PATCH') return false;
  const self = selfOf(resource);
  const plain = (url: string): string => trimSlashes(url.split(/[?#]/, 1)[0]!).toLowerCase();
  const fixedEnd = /:\w+(?:\([^)]*\))?((?:\/[\w.~-]+)+)\/?$/.exec(routePath)?.[1] ?? '';
  return self === undefined || ['', fixedEnd.toLowerCase()].some((end) => plain(self.href) + end === plain(link.href));
}

const INPUT_OF_FORMAT = new Map([
  ['email', 'email'],
  ['uri', 'url'],
  ['url', 'url'],
  ['date', 'date'],
  ['password', 'password'],
]);

/** The HTML input type for a field. `date-time` stays text, as `datetime-local` has no time zone. */
export function inputType({ type, schema }: Field): string {
  if (type === 'boolean') return 'checkbox';
  if (type === 'integer' || type === 'number') return 'number';
  return INPUT_OF_FORMAT.get(schema.format as string) ?? 'text';
}

/** A field's limits, by the names that HTML and HAL-FORMS share. */
export function limitsOf({ type, schema }: Field): Record<string, number> {
  const number = (keyword: string, shift = 0): number | undefined =>
    typeof schema[keyword] === 'number' ? schema[keyword] + shift : undefined;
  const shift = type === 'integer' ? 1 : 0;
  const limits = {
    min: number('minimum') ?? number('exclusiveMinimum', shift),
    max: number('maximum') ?? number('exclusiveMaximum', -shift),
    step: number('multipleOf') ?? (type === 'integer' ? 1 : undefined),
    minLength: number('minLength'),
    maxLength: number('maxLength'),
  };
  return Object.fromEntries(
    Object.entries(limits).filter((limit): limit is [string, number] => limit[1] !== undefined),
  );
}

/** A template's variable without its `*` or `:3` (RFC 6570 §2.4). */
export function withoutModifier(variable: string): string {
  return variable.replace(/\*$|:\d+$/, '');
}

/** A template that leaves only query keys open, split into its URL and those keys. */
export function queryTemplate({ href }: Link): { href: string; keys: string[] } | undefined {
  const found = /^([^{}]*)\{[?&]([^{}]+)\}([^{}]*)$/.exec(href);
  if (!found) return undefined;
  const keys = found[2]!.split(',').map((variable) => decodeURIComponent(withoutModifier(variable)));
  return { href: found[1]! + found[3]!, keys };
}
