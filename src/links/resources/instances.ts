// A resource goes round the serializer of a framework, so an instance of a class in its data may show a hidden field.
import { types } from 'util';
import { isPlainObject } from '../../checks';
import { Resource } from './resource';
import { jsonOf } from './stand-ins';

/** Says where a resource's data has an instance, if it has one. A value such as a `Date`, which JSON writes as one, is none. */
export function findInstance(data: unknown, path = '', seen = new Set<unknown>()): string | undefined {
  if (typeof data !== 'object' || data === null || data instanceof Resource || seen.has(data)) return undefined;
  seen.add(data);
  if (!Array.isArray(data) && !isPlainObject(data)) {
    if (isValue(data)) return undefined;
    return `The data of a resource ${path ? `has at "${path}"` : 'is'} an instance of ${data.constructor?.name}`;
  }
  for (const [key, value] of Object.entries(data)) {
    const found = findInstance(value, path ? `${path}.${key}` : key, seen);
    if (found !== undefined) return found;
  }
  return undefined;
}

function isValue(instance: object): boolean {
  if (types.isUint8Array(instance)) return true;
  const json = jsonOf(instance, '');
  return typeof json !== 'object' || json === null;
}
