import { isPlainObject, isPromise, show } from '../../checks';
import { HypermediaError } from '../../errors/error';
import type { LinkContext } from '../context';
import { ResolvedMap } from '../maps/resolved-map';
import { type Data, JsonView } from './as-sent';
import { type EmbeddedResources, Resource } from './resource';

/** Applies a link map to data, or to a resource, which keeps the links and embedded resources that it has. */
export function createResource(
  context: LinkContext,
  data: unknown,
  map?: unknown,
  embedded?: unknown,
  bodyPath = '',
): Resource {
  const resource = data instanceof Resource ? data : bareResource(new JsonView(context.req), data, 0);
  const own = resource.isLinked ? resource.links : undefined;
  const added = map == null ? undefined : ResolvedMap.of(context, map).apply(context, resource.given, bodyPath);
  const more = embedded == null ? undefined : embeddedOf(new JsonView(context.req), embedded);
  return new Resource(
    resource.given,
    resource.data,
    own && added ? { ...own, ...added } : (own ?? added),
    { ...resource.embedded, ...more },
    (map as Data | undefined)?.self ? (map as object) : resource.mapOfSelf,
  );
}

/** Data as a resource with no links. The replacer meets it under `key`: as an item, where its place is not known yet. */
export function bareResource(
  view: JsonView,
  given: unknown,
  key: string | number,
  what = 'The data of a resource',
): Resource {
  const sent = view.sent(given, key);
  // A replacer that lets only some keys through has refused the key, and not the data.
  if (sent === undefined && key !== '') return bareResource(view, given, '', what);
  let data = view.fields(given, sent, key);
  // What the replacer makes text of, or hides, has links and no fields.
  if (data === undefined && view.replacer && new JsonView(undefined).fieldsOf(given, key)) data = {};
  if (data !== undefined && !isPromise(sent) && !(given instanceof Map || given instanceof Set)) {
    return new Resource(given as object, view.withoutStoredLinks(data), undefined);
  }
  const cure = Array.isArray(given)
    ? 'Embed a list in an object: res.resource({ total }, links, { items }).'
    : 'Give an object with the fields to send (await a promise first).';
  throw new HypermediaError('INVALID_RESOURCE', `${what} is ${show(given)}, which can't hold links. ${cure}`);
}

function embeddedOf(view: JsonView, embedded: unknown): EmbeddedResources {
  if (!isPlainObject(embedded)) {
    const message = `"embedded" is ${show(embedded)}. Give an object by relation, such as { items: [...] }.`;
    throw new HypermediaError('INVALID_RESOURCE', message);
  }
  const result: Record<string, Resource | Resource[]> = {};
  for (const [relation, value] of Object.entries(embedded)) {
    if (value === undefined || value === null || relation === '__proto__') continue;
    const one = (item: unknown): Resource =>
      item instanceof Resource ? item : bareResource(view, item, 0, `What is embedded as ${show(relation)}`);
    result[relation] = Array.isArray(value) ? value.filter((item) => item != null).map(one) : one(value);
  }
  return result;
}
