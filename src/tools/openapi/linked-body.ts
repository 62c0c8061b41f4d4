// Adds `_links` to the schema of a body, where `BodyLinker` adds them to the body.
import { isObject } from '../../checks';
import { listOf } from '../../lists';
import type { LinkMapTree } from '../../registry/declared';
import type { Subschema } from '../../schemas/subschema';
import type { Json } from './json';
import { ANY_LINKS, linksSchema, type LinkTargets } from './link-schemas';
import { isAnnotation, NamedSchema } from './schemas';

/** What is known of the links in one media type of a response. */
export interface BodyLinks {
  maps: LinkMapTree;
  hasPaging: boolean;
  /** False where a client may get the body without the links of its maps. */
  areSure: boolean;
  /** Whether the handler may send a resource, which has links of its own and may embed others. */
  mayBeResource: boolean;
  /** The fields that a map's `self` is made from. `undefined` if more than those decide whether it is there. */
  fieldsOfSelf(map: object): readonly string[] | undefined;
  /** Given with `typedLinks`. */
  targets: LinkTargets | undefined;
  /** Given where a client may ask for parts: the schema of each that an object with these links may get. */
  partsOf: ((map: object | undefined, hasPaging: boolean) => Json | undefined) | undefined;
}

/** One position in the body. */
interface Position {
  tree: LinkMapTree;
  /** What the route's schema says of it, in all its forms. */
  described: Subschema;
  kind: 'top' | 'row' | 'field' | 'embedded' | 'embedded resource';
  /** The components that were opened on the way, at this path. One may be an array of itself. */
  opened: readonly NamedSchema[];
}

export const NO_MAPS: LinkMapTree = { path: '', map: undefined, children: new Map() };

const COMBINATORS = ['allOf', 'anyOf', 'oneOf', 'then', 'else'];
/** The keywords by which a schema could refuse a `_links` that is added beside it. */
const CLOSING = [
  'additionalProperties',
  'unevaluatedProperties',
  'patternProperties',
  'propertyNames',
  'maxProperties',
];

/** A copy of a document's schema, with links. Components are never changed, as a request body may share them. */
export function withLinks(schema: unknown, described: Subschema, links: BodyLinks): unknown {
  return new LinkedBody(links).at(schema, { tree: links.maps, described, kind: 'top', opened: [] });
}

class LinkedBody {
  constructor(private readonly links: BodyLinks) {}

  at(given: unknown, position: Position): unknown {
    const schema = given === true ? {} : given;
    const hasWork = this.#getsLinks(position) || position.tree.children.size > 0 || position.kind === 'embedded';
    if (!isObject(schema) || !hasWork) return given;
    if (schema.$ref instanceof NamedSchema) return this.#atReference(schema, schema.$ref, position);

    let copy = { ...schema };
    for (const keyword of COMBINATORS.filter((one) => one in schema)) {
      const inner = schema[keyword];
      copy[keyword] = Array.isArray(inner) ? inner.map((one) => this.at(one, position)) : this.at(inner, position);
      // It chooses among components, and the forms are now copies.
      if (keyword !== 'allOf') delete copy.discriminator;
    }
    if (mayBe('array', schema)) copy = this.#inArray(copy, position);
    return mayBe('object', schema) ? this.#inObject(copy, position) : copy;
  }

  #getsLinks({ tree, kind }: Position): boolean {
    const { hasPaging, mayBeResource } = this.links;
    return tree.map !== undefined || kind === 'embedded resource' || (kind === 'top' && (hasPaging || mayBeResource));
  }

  #atReference(schema: Json, named: NamedSchema, position: Position): unknown {
    const { $ref, ...beside } = schema;
    if (!Object.keys(beside).every(isAnnotation)) {
      return this.at({ ...beside, allOf: [{ $ref }, ...listOf(beside.allOf ?? [])] }, position);
    }
    const target = named.schema;
    if (position.opened.includes(named) || !isObject(target)) return schema;
    if (target.type !== undefined && !mayBe('object', target) && !mayBe('array', target)) return schema;
    if (this.links.partsOf && this.#isShared(position) && !this.#hasPartsWithin(position.tree) && isOneObject(target)) {
      // The component is the same for each route, so this one's parts stand beside it.
      const shared = new LinkedBody({ ...this.links, partsOf: undefined }).at({ $ref }, position);
      const parts = this.#partsAt(position);
      const _embedded = { type: 'object', properties: parts };
      return { ...beside, ...(parts ? { allOf: [shared, { type: 'object', properties: { _embedded } }] } : shared!) };
    }
    const isExtended = isOpenObject(target) && position.tree.children.size === 0 && position.kind !== 'embedded';
    const linked = isExtended
      ? { allOf: [{ $ref }, this.#withOwnLinks({ type: 'object' }, target, position)] }
      : (this.at(target, { ...position, opened: [...position.opened, named] }) as Json);
    if (!this.#isShared(position) || this.links.partsOf) {
      return isExtended ? { ...beside, ...linked } : { ...linked, ...beside };
    }
    const name = `${named.name}With${this.links.areSure ? '' : 'Optional'}Links`;
    return { ...beside, $ref: new NamedSchema(name, linked) };
  }

  /** Whether a named schema with the links of this position is a component, which all that are equal to it share. */
  #isShared({ tree, kind }: Position): boolean {
    const { targets, hasPaging } = this.links;
    return targets !== undefined && (tree.map !== undefined || tree.children.size > 0 || (kind === 'top' && hasPaging));
  }

  #partsAt({ tree, kind }: Position): Json | undefined {
    return this.links.partsOf?.(tree.map, kind === 'top' && this.links.hasPaging);
  }

  #hasPartsWithin({ children }: LinkMapTree): boolean {
    return [...children.values()].some((child) => this.links.partsOf!(child.map, false) ?? this.#hasPartsWithin(child));
  }

  #inArray(schema: Json, position: Position): Json {
    const { kind, described } = position;
    // `links` is for the rows of the top array, and not for those of an array in it.
    const tree = kind === 'row' ? { ...position.tree, map: undefined } : position.tree;
    const item = (one: unknown, index: number): unknown =>
      this.at(one, { ...position, tree, described: described.atIndex(index), kind: kind === 'top' ? 'row' : kind });
    const prefixItems = Array.isArray(schema.prefixItems) ? schema.prefixItems.map(item) : undefined;
    const takesNoMore = isObject(schema.items) && 'not' in schema.items && prefixItems !== undefined;
    const items = takesNoMore ? true : item(schema.items ?? true, Infinity);
    return { ...schema, prefixItems, items: items === true ? schema.items : items };
  }

  #inObject(schema: Json, position: Position): Json {
    const { tree, described, kind } = position;
    const properties = new Map(Object.entries(isObject(schema.properties) ? schema.properties : {}));
    const embeds = kind === 'top' || kind === 'embedded resource';
    const keys = [...tree.children.keys(), ...(kind === 'embedded' ? properties.keys() : embeds ? ['_embedded'] : [])];
    for (const key of new Set(keys)) {
      const child = tree.children.get(key);
      const own =
        properties.get(key) ?? (child && !isNamedElsewhere(schema, key, described) && ofOtherKey(schema, key));
      if (!own) continue;
      const innerKind =
        kind === 'embedded' ? 'embedded resource' : embeds && key === '_embedded' ? 'embedded' : 'field';
      const inner = { tree: child ?? NO_MAPS, described: described.atKey(key), opened: [] };
      // A resource may embed its own kind, without end.
      const opened = child ? [] : position.opened;
      properties.set(key, this.at(own, { ...inner, opened, kind: innerKind }));
    }
    const isClosed = schema.additionalProperties === false || schema.unevaluatedProperties === false;
    // A component is the same wherever it stands, and in one of those places it may be a resource.
    const isComponent = position.opened.length > 0 && this.#isShared(position);
    const mayEmbed = isComponent || (kind === 'top' && this.links.mayBeResource);
    const mayGetParts = this.links.partsOf !== undefined && this.#getsLinks(position);
    if ((mayEmbed || mayGetParts) && isClosed && !properties.has('_embedded')) {
      properties.set('_embedded', { type: 'object', additionalProperties: true });
    }
    const copy = properties.size > 0 ? { ...schema, properties: Object.fromEntries(properties) } : schema;
    return this.#getsLinks(position) ? this.#withOwnLinks(copy, schema, position) : copy;
  }

  /** `schema` with the property `_links`. `data` is the schema that says which fields the object has. */
  #withOwnLinks(schema: Json, data: Json, position: Position): Json {
    const {
      kind,
      tree: { map },
    } = position;
    const { areSure, fieldsOfSelf, targets } = this.links;
    const hasPaging = kind === 'top' && this.links.hasPaging;
    const properties = (schema.properties ?? {}) as Json;
    // The schema describes links that the handler gives.
    if (!map && !hasPaging && '_links' in properties) return schema;
    const hasSelf = (map && fieldsOfSelf(map)?.every((field) => isSureField(data, field))) ?? false;
    const isDeclared = map !== undefined || hasPaging;
    const _links = isDeclared ? linksSchema({ map, hasPaging, hasSelf, targets }) : ANY_LINKS;
    const parts = this.#partsAt(position);
    const added = parts ? { _links, _embedded: withParts(properties._embedded, parts) } : { _links };
    const keys = Object.keys(added);
    return {
      ...schema,
      required: isDeclared && areSure ? [...new Set([...listOf(schema.required ?? []), '_links'])] : schema.required,
      properties: { ...properties, ...added },
      propertyNames: schema.propertyNames && { anyOf: [schema.propertyNames, ...keys.map((key) => ({ const: key }))] },
      maxProperties: typeof schema.maxProperties === 'number' ? schema.maxProperties + keys.length : undefined,
    };
  }
}

/** Whether the schema's own keywords are for this type. One that says nothing is taken for an object. */
function mayBe(type: 'object' | 'array', schema: Json): boolean {
  if (schema.type !== undefined) return listOf(schema.type).includes(type);
  const has = (...keywords: string[]): boolean => keywords.some((keyword) => schema[keyword] !== undefined);
  if (type === 'array') return has('items', 'prefixItems');
  return has('properties', ...CLOSING) || !has('items', 'prefixItems', 'const', 'enum', '$ref', ...COMBINATORS);
}

/** What the route's own schema says of a relation holds, as the handler's resource is kept. */
function withParts(own: unknown, parts: Json): Json {
  const described = resolved(own);
  return { type: 'object', ...described, properties: { ...parts, ...(described.properties as Json | undefined) } };
}

/** Whether the schema is for an object, and says nothing of what that embeds. */
function isOneObject(schema: Json): boolean {
  const isOpen = ['propertyNames', 'maxProperties'].every((keyword) => !(keyword in schema));
  return schema.type === 'object' && isOpen && !Object.hasOwn(schema.properties ?? {}, '_embedded');
}

function isOpenObject(schema: Json): boolean {
  const isPlain = ['$ref', 'discriminator', ...COMBINATORS, ...CLOSING].every((keyword) => !(keyword in schema));
  const names = Object.keys(schema.properties ?? {});
  return schema.type === 'object' && isPlain && !names.includes('_links') && !names.includes('_embedded');
}

/** Whether another form or part of the schema has the key, and so gets its links. */
function isNamedElsewhere(schema: Json, key: string, described: Subschema): boolean {
  return described.names.has(key) && !isObject(schema.additionalProperties) && !described.atKey(key).isUnknown;
}

/** The schema of a key that `properties` lacks. Where nothing is said, it may hold one object or a list. */
function ofOtherKey({ additionalProperties, unevaluatedProperties, patternProperties }: Json, key: string): unknown {
  const matching = Object.entries(patternProperties ?? {}).find(([pattern]) => new RegExp(pattern).test(key));
  const schema: unknown = matching?.[1] ?? additionalProperties ?? unevaluatedProperties ?? true;
  const saysNothing = schema === true || (isObject(schema) && Object.keys(schema).length === 0);
  const scalar = { type: ['string', 'number', 'boolean', 'null'] };
  return saysNothing ? { anyOf: [{ type: 'object' }, { type: 'array', items: {} }, scalar] } : schema;
}

/** Whether each object of the schema has a value for this field, which may be dotted. */
function isSureField(schema: unknown, field: string): boolean {
  const { required, properties } = resolved(schema);
  const key = isObject(properties) && Object.hasOwn(properties, field) ? field : field.split('.', 1)[0]!;
  if (!isObject(properties) || !listOf(required).includes(key)) return false;
  const { type } = resolved(properties[key]);
  if (type === undefined || listOf(type).includes('null')) return false;
  return key === field || isSureField(properties[key], field.slice(key.length + 1));
}

function resolved(schema: unknown): Json {
  const target = isObject(schema) && schema.$ref instanceof NamedSchema ? schema.$ref.schema : schema;
  return isObject(target) ? target : {};
}
