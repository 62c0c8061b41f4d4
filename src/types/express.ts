// All that this package adds to `req` and `res`.
import type { Request as ExpressRequest } from 'express';
import type { NamedRoutes } from '../links/named-routes';
import type { LinkOptions, RouteName, ValuesThen } from './link';
import type { BuiltLinks, CheckedLinkMap, Embedded, GivenLinkMap, LinkBuilder } from './link-builder';
import type { RedirectOptions } from './options';

/** What a request sent, checked and converted. */
export interface Valid<Params = Record<string, unknown>, Query = unknown, Body = unknown> {
  /** The parameters of the whole path, mounts included. */
  params: Params;
  query: Query;
  body: Body;
  /** On a route with `ifMatch`: the revision that the client read, as text. */
  revision?: string;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- how Express's types are extended
  namespace Express {
    interface Request {
      /** Builds links from route names. */
      links: LinkBuilder;
      /** The api's registry of named routes. */
      namedRoutes: NamedRoutes;
      /** The name of the matched route. */
      routeName?: string;
      /** The version served; on a neutral route, the one asked for if the api has it. */
      apiVersion?: string;
      /** What the request sent, checked and converted. */
      valid: Valid;
      /** In a request for a part that a client asked to have embedded: the client's own request. */
      embeddedIn?: ExpressRequest;
    }

    interface Response {
      /**
       * Sends a resource in the format that `Accept` prefers, with these links or else the route's own.
       * @example
       * res.resource(product, { self: 'GetProduct', collection: 'ListProducts' });
       */
      resource<Data extends object, const Map extends GivenLinkMap<Data>>(
        data: Data,
        links?: CheckedLinkMap<Map>,
        embedded?: Embedded,
      ): this;
      /**
       * Answers 201 with `Location`. An object as `data` gets the links of that route.
       * @example
       * res.createdAtRoute('GetProduct', { id: product.id }, product); // Location: /api/products/7
       */
      createdAtRoute<Name extends RouteName>(
        name: Name,
        ...rest: ValuesThen<Name, [data?: unknown, options?: LinkOptions]>
      ): this;
      /**
       * Answers 202 with `Location`. An object as `data` gets the links of that route.
       * @example
       * res.acceptedAtRoute('GetJob', { id: 12 }, { state: 'queued' }); // Location: /api/jobs/12
       */
      acceptedAtRoute<Name extends RouteName>(
        name: Name,
        ...rest: ValuesThen<Name, [data?: unknown, options?: LinkOptions]>
      ): this;
      /**
       * Redirects to a route: 302 after GET or HEAD, else 303.
       * @example
       * res.redirectToRoute('GetProduct', { id: 7 }, { status: 301 });
       */
      redirectToRoute<Name extends RouteName>(name: Name, ...rest: ValuesThen<Name, [options?: RedirectOptions]>): this;
      /**
       * Appends built links to the `Link` header. It skips templates, and links that are not GET.
       * @example
       * res.linkHeader({ up: req.links.to('ListProducts') }).json(product); // Link: </api/products>; rel="up"
       */
      linkHeader(links: BuiltLinks): this;
    }
  }
}
