// The names that an `@example` may use without declaring them.
import type corsPackage from 'cors';
import type expressPackage from 'express';
import type * as hypermedia from 'express-hypermedia';
import type * as zod from 'zod';

/** An operation as openapi-typescript writes it. */
interface Operation<Query, Body> {
  parameters: { query?: Query };
  requestBody?: never;
  responses: { 200: { content: { 'application/json': Body } } };
}

declare global {
  interface operations {
    Root: Operation<never, { _links: { teas?: { href: string; operationId?: 'Teas' } } }>;
    Teas: Operation<{ page?: number }, object>;
  }

  const cors: typeof corsPackage;
  const express: typeof expressPackage;
  const z: typeof zod.z;

  const api: hypermedia.Api;
  const req: expressPackage.Request;
  const res: expressPackage.Response;

  const product: { id: number; name: string };
  const products: (typeof product)[];
  const Product: hypermedia.JsonSchema;
  const query: hypermedia.JsonSchema;
  const securitySchemes: object;

  const handler: expressPackage.RequestHandler;
  const addProduct: expressPackage.RequestHandler;
  const authenticate: expressPackage.RequestHandler;
  const getProduct: expressPackage.RequestHandler;
  const find: (slug: string) => object;
  const isStaff: (req: expressPackage.Request) => boolean;
  const userOf: (req: expressPackage.Request) => string | undefined;
}
