import type { Request } from 'express';
import { isPlainObject, isPromise, show } from '../../checks';
import { HypermediaError } from '../../errors/error';
import { WARNINGS } from '../../errors/warnings';
import { adaptSetting } from '../../internals/express-response';
import type { LinkContext } from '../context';
import { LinksText } from '../maps/links-text';
import { ResolvedMap } from '../maps/resolved-map';
import { warn } from '../warnings';
import { replacerForStandIns, replacerOf } from './replacer';
import { type EmbeddedResources, Resource } from './resource';
import { warnOfInstances } from './routing-controllers';
import { copyOf, type Data, hasFields, jsonOf } from './stand-ins';

let hasMadeAny = false;

/** Whether the program makes resources. Until it does, no body need be searched for one. */
export const mayHoldResources = (): boolean => hasMadeAny;

/** Applies a link map to data, or to a resource, which keeps the links and embedded resources that it has. */
export function createResource(context: LinkContext, data: unknown, map?: unknown, embedded?: unknown): Resource {
  hasMadeAny = true;
  const earlier = data instanceof Resource ? data : undefined;
  const given = earlier?.given ?? (data as object);
  const fields = earlier?.data ?? fieldsOf(context, data, 0, 'The data of a resource');
  const own = earlier?.isLinked ? earlier.links : undefined;
  const resolved = map == null ? undefined : ResolvedMap.of(context, map);
  // New data that only a map links may be one of many rows.
  const writer = resolved && !earlier && !context.hasReplacer ? LinksText.of(resolved) : undefined;
  const added = writer?.isReadable ? undefined : resolved?.apply(context, given);
  return new Resource(
    given,
    fields,
    own && added ? { ...own, ...added } : (own ?? added ?? writer?.write(context, given)),
    embedded == null ? earlier?.embedded : { ...earlier?.embedded, ...embeddedOf(context, embedded) },
    (map as Data | undefined)?.self ? (map as object) : earlier?.mapOfSelf,
    writer,
  );
}

/** The data of a whole body as a resource with no links yet. It throws for what can't hold links. */
export function bodyAsResource(context: LinkContext, data: unknown): Resource {
  if (data instanceof Resource) return data;
  return new Resource(data as object, fieldsOf(context, data, '', 'The data of a resource'), undefined);
}

/** Has Express write this request's stand-ins so that the app's replacer meets their originals. True if it has one. */
export function prepareReplacer(req: Request | undefined): boolean {
  const replacer = replacerOf(req);
  if (typeof replacer === 'function' && req!.res) adaptSetting(req!.res, 'json replacer', replacerForStandIns);
  return replacer !== undefined;
}

/** The fields without HAL's own keys, which a client may have stored in them. A key in `kept` stays. */
export function withoutStoredLinks(context: LinkContext, data: Data, kept?: ReadonlyMap<string, unknown>): Data {
  if (!('_links' in data) && !('_embedded' in data) && !('_templates' in data)) return data;
  const copy = copyOf(data);
  delete copy._links;
  if (!kept?.has('_embedded')) {
    if (copy._embedded !== undefined) warn(context, WARNINGS.embeddedDropped(context.position.route?.name));
    delete copy._embedded;
  }
  // A handler that has set a type may be writing HAL-FORMS itself.
  if (!context.origin.req?.res?.hasHeader('Content-Type')) delete copy._templates;
  return copy;
}

/** Throws or warns for data that should not be sent round a framework's own serializer. */
export function checkData(context: LinkContext, data: unknown): void {
  const { host } = context.origin.settings.registry.options;
  if (host) host.checkData(data);
  else warnOfInstances(context, data);
}

/** What is sent of a resource's data. Its `toJSON` gets `key`: that of an item, where its place is not known yet. */
function fieldsOf(context: LinkContext, given: unknown, key: string | number, what: string): Data {
  const json = jsonOf(given, key);
  if (hasFields(given, json) && !isPromise(json) && !(given instanceof Map || given instanceof Set)) {
    checkData(context, given);
    context.hasReplacer ??= prepareReplacer(context.origin.req);
    const needsStandIn = context.hasReplacer || typeof json.toJSON === 'function';
    return withoutStoredLinks(context, needsStandIn ? copyOf(json, { given: given as object }) : json);
  }
  const cure = Array.isArray(given)
    ? 'Embed a list in an object: res.resource({ total }, links, { items }).'
    : 'Give an object with the fields to send (await a promise first).';
  throw new HypermediaError('INVALID_RESOURCE', `${what} is ${show(given)}, which can't hold links. ${cure}`);
}

function embeddedOf(context: LinkContext, embedded: unknown): EmbeddedResources {
  if (!isPlainObject(embedded)) {
    const message = `"embedded" is ${show(embedded)}. Give an object by relation, such as { items: [...] }.`;
    throw new HypermediaError('INVALID_RESOURCE', message);
  }
  const result: Record<string, Resource | Resource[]> = {};
  for (const [relation, value] of Object.entries(embedded)) {
    if (value === undefined || value === null || relation === '__proto__') continue;
    const what = `What is embedded as ${show(relation)}`;
    const one = (item: unknown): Resource =>
      item instanceof Resource ? item : new Resource(item as object, fieldsOf(context, item, 0, what), undefined);
    result[relation] = Array.isArray(value) ? value.filter((item) => item != null).map(one) : one(value);
  }
  return result;
}
