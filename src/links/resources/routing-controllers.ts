// routing-controllers runs class-transformer on what a method returns, and on nothing else. Both go wrong for a resource.
import { WARNINGS } from '../../errors/warnings';
import type { LinkContext } from '../context';
import { warn } from '../warnings';
import { findInstance } from './instances';
import type { Resource } from './resource';

/** Its decorators keep what they are given in this global. */
declare const routingControllersMetadataArgsStorage: unknown;

const isInUse = (): boolean => typeof routingControllersMetadataArgsStorage !== 'undefined';

/** For data that is sent, and not returned. */
export function warnOfInstances(context: LinkContext, data: unknown): void {
  const found = isInUse() && context.origin.req !== undefined ? findInstance(data) : undefined;
  if (found !== undefined) warn(context, WARNINGS.serializerBypassed(found));
}

/** class-transformer calls each field that is a function, and so tells that it is taking the resource apart. */
export function warningIfReturned(context: LinkContext, resource: Resource): Resource {
  if (!isInUse()) return resource;
  return Object.assign(resource, { 'express-hypermedia': (): void => warn(context, WARNINGS.resourceTakenApart()) });
}
