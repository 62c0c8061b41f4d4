import type { Request } from 'express';
import { isObject } from '../checks';
import { copyOf } from '../links/resources/stand-ins';
import { documentOf, holdsResource, type Resource, resourceAt } from '../links/resources/resource';
import { listOf } from '../lists';
import type { Format } from './format';
import { type Form, type FormField, formsOf, inputType, isStructured, limitsOf, withShowableFields } from './forms';

/**
 * HAL-FORMS: HAL, plus a template for each link that is not GET. It declines a resource that has none.
 * @example
 * hateoas({ formats: [hal, halForms] }); // For `Accept: application/prs.hal-forms+json`.
 */
export const halForms: Format = {
  mediaTypes: ['application/prs.hal-forms+json'],
  render(resource, req) {
    const forms = offeredForms(resource, req);
    return forms.length > 0 ? withTemplates(resource, req, forms) : undefined;
  },
};

function offeredForms(resource: Resource, req: Request): Form[] {
  return formsOf(resource, req).flatMap((form) => withShowableFields(form, canShow) ?? []);
}

/** A list of choices is `options`, if they are text: a client sends what is selected as text. */
function canShow(field: FormField): boolean {
  const isText = (value: unknown): boolean => typeof value === 'string';
  return !isStructured(field) || (field.type === 'array' && (field.choices?.every(isText) ?? false));
}

function withTemplates(resource: Resource, req: Request, forms = offeredForms(resource, req)): object {
  const document: Record<string, unknown> = documentOf(resource, true);
  // A client may have stored this key in the data, as it may `_links`.
  delete document._templates;
  for (const key of Object.keys(resource.data)) if (key in document) document[key] = withForms(document[key], req);
  const embedded = Object.entries(resource.embedded).map(([relation, value]) => [
    relation,
    Array.isArray(value) ? value.map((item) => withTemplates(item, req)) : withTemplates(value, req),
  ]);
  if (embedded.length > 0) document._embedded = Object.fromEntries(embedded);
  if (forms.length > 0) document._templates = Object.fromEntries(forms.map((form) => [form.name, templateOf(form)]));
  return document;
}

/** A value of the data, with `_templates` on each resource that stands in it. */
function withForms(value: unknown, req: Request): unknown {
  if (!holdsResource(value)) return value;
  const resource = resourceAt(value);
  if (resource) return withTemplates(resource, req);
  if (!isObject(value)) return (value as unknown[]).map((item) => withForms(item, req));
  const copy = copyOf(value);
  for (const key of Object.keys(copy)) copy[key] = withForms(copy[key], req);
  return copy;
}

function templateOf({ link, method, fields }: Form): object {
  // Ketting throws on a `charset` in `contentType`.
  const properties = fields.map((field) => propertyOf(field, method));
  return { title: link.title, method, target: link.href, contentType: 'application/json', properties };
}

function propertyOf(field: FormField, method: string): object {
  const { name, schema, type, required, choices, value } = field;
  const values = listOf(value ?? []).map(String);
  const isScalar = type !== 'array' && typeof value !== 'object';
  const hasOptions = choices !== undefined && type !== 'boolean';
  // Ketting would send the `selectedValues` of one text as an array.
  const isSelected = type === 'array' ? Array.isArray(value) : inputType(field) === 'number' && values.length > 0;
  const selected = isSelected ? values : undefined;
  return {
    name,
    prompt: schema.title,
    type: inputType(field),
    required: required || isLostIfLeftOut(field, method) || undefined,
    readOnly: schema.readOnly === true || undefined,
    // Ketting reads a checkbox's "false" as true.
    value: isScalar && value !== false ? values[0] : undefined,
    regex: typeof schema.pattern === 'string' ? wholeValue(schema.pattern) : undefined,
    ...limitsOf(field),
    options: hasOptions ? optionsOf(choices, type === 'array' ? schema.maxItems : 1, selected) : undefined,
  };
}

/** Ketting leaves out a value such as 0 or `false`. As `required`, it must be given, and so is never lost unseen. */
function isLostIfLeftOut({ schema, value, isCurrent }: FormField, method: string): boolean {
  if (!isCurrent || value) return false;
  return 'default' in schema ? schema.default !== value : value === 0 && method === 'PUT';
}

function optionsOf(choices: readonly unknown[], maxItems: unknown, selectedValues: string[] | undefined): object {
  // Ketting loses a bare number.
  const inline = choices.map((one) => (typeof one === 'string' ? one : { prompt: String(one), value: String(one) }));
  return { inline, maxItems, selectedValues };
}

/** A schema's `pattern` may match anywhere. A `regex` must match the whole value. */
function wholeValue(pattern: string): string {
  const isAnchored = pattern.startsWith('^') && /[^\\]\$$/.test(pattern) && !pattern.includes('|');
  return isAnchored ? pattern : `[\\s\\S]*(?:${pattern})[\\s\\S]*`;
}
