// Resources, and Nest's serializer. They are not for it to change, so they must hold nothing that it would hide.
import type { Request } from 'express';
import { isPlainObject } from '../checks';
import { HypermediaError } from '../errors/error';
import { findInstance } from '../links/resources/instances';
import { Resource } from '../links/resources/resource';
import type { LinkBuilder } from '../types/link-builder';

/** Throws for an instance of a class, at any depth. */
export function refuseInstances(data: unknown): void {
  const found = findInstance(data);
  if (found === undefined) return;
  const cause = `${found}. A resource goes round Nest's serializer, so a field that it hides would be sent.`;
  const cure = 'Return the data from a method with @Hypermedia({ links }), or pass instanceToPlain(data).';
  throw new HypermediaError('INVALID_RESOURCE', `${cause} ${cure}`);
}

/**
 * The serializer copies a resource's fields, and would make `{ data, links, embedded }` of it. It calls a field that is
 * a function, and keeps a function that this gives. So a copy can lead back to its resource.
 */
const ORIGINAL = 'express-hypermedia';

const requestsWithResources = new WeakSet<object>();

/** A builder whose resources can be returned from a controller's method. */
export function withReturnableResources(builder: LinkBuilder, req: Request | undefined): LinkBuilder {
  if (req === undefined) return builder;
  const { resource } = builder;
  builder.resource = (data, links, embedded) => {
    const made = resource(data, links as never, embedded);
    requestsWithResources.add(req);
    return Object.assign(made, { [ORIGINAL]: () => () => made });
  };
  return builder;
}

/** The body that Nest is about to send, with each resource in the place of the serializer's copy of it. */
export function withResources(req: Request, body: unknown): unknown {
  return requestsWithResources.has(req) ? restore(body, new Set()) : body;
}

function restore(value: unknown, seen: Set<unknown>): unknown {
  if (!(Array.isArray(value) || isPlainObject(value)) || seen.has(value)) return value;
  const fields = value as Record<string, unknown>;
  const original: unknown = typeof fields[ORIGINAL] === 'function' && fields[ORIGINAL]();
  if (original instanceof Resource) return original;
  seen.add(value);
  for (const [key, member] of Object.entries(fields)) {
    const restored = restore(member, seen);
    if (!Object.is(restored, member)) fields[key] = restored;
  }
  return value;
}
