// The names that a fragment in the manual may use without declaring them. The package's exports are added to these.
import type corsPackage from 'cors';
import type expressPackage from 'express';
import type { Express as App, ErrorRequestHandler, RequestHandler } from 'express';
import type { Api, JsonSchema, LinkMap } from 'express-hypermedia';
import type * as clientPackage from 'express-hypermedia/client';
import type { z as zod } from 'zod';

declare global {
  const cors: typeof corsPackage, express: typeof expressPackage, z: typeof zod;
  const app: App, api: Api, req: Express.Request & expressPackage.Request, res: expressPackage.Response;

  const createClient: typeof clientPackage.createClient, client: clientPackage.Client, token: () => Promise<string>;

  const product: { id: number; name: string }, products: (typeof product)[];
  const store: { updateWhere(where: object, changes: object): Promise<object | undefined> };
  const productLinks: LinkMap, userLinks: LinkMap, productSchema: JsonSchema;

  const handler: RequestHandler, authenticate: RequestHandler, notFound: RequestHandler;
  const sendOld: RequestHandler, sendNew: RequestHandler, handleError: ErrorRequestHandler;
  const isStaff: (req: expressPackage.Request) => boolean;

  // eslint-disable-next-line @typescript-eslint/no-namespace -- how Express's types are extended
  namespace Express {
    interface Request {
      user?: { id: number; role: string };
    }
  }
}
