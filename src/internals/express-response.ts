// What is assumed of the code of Express's `res.json` and `res.send`.
import type { Application, Response } from 'express';
import { Adopter } from './v8';

export type Method = (this: Response, ...args: unknown[]) => Response;

/**
 * Whose a method of `res` is. In a bundle, Express's code can't be told from an edited copy of it, so that is `unsure`.
 */
type Author = 'express' | 'unsure' | 'other';

const authors = new WeakMap<object, Author>();
const lastOfExpress: Record<'json' | 'send', unknown> = { json: NaN, send: NaN };

/** The setting that each method reads. */
const SETTING_OF = { json: 'json replacer', send: 'etag fn' };

/** Who wrote this method of a response. Middleware may have wrapped it, or replaced it on `express.response`. */
export function authorOf(res: Response, name: 'json' | 'send', method: unknown = res[name]): Author {
  if (method === lastOfExpress[name]) return 'express';
  // A wrapper is made anew for each request, and so is not worth a look.
  if (method !== (Object.getPrototypeOf(res) as Response)[name] || typeof method !== 'function') return 'other';
  let author = authors.get(method);
  if (!author) authors.set(method, (author = findAuthor(method as Method, SETTING_OF[name])));
  if (author === 'express') lastOfExpress[name] = method;
  return author;
}

/** The first that Express's methods do is to read from `this`. If that throws, the stack shows where they stand. */
function findAuthor(method: Method, setting: string): Author {
  if (!String(method).includes(setting)) return 'other';
  const stop = (): never => {
    const error = new Error();
    Error.captureStackTrace(error, stop);
    throw error;
  };
  try {
    method.call(new Proxy({} as Response, { get: stop }), {});
  } catch (error) {
    // A wrapper that hands on to Express's method stands between that and this file.
    const [file = '', caller] = filesOf(error);
    if (FILE_OF_EXPRESS.test(file) && caller === filesOf(new Error())[0]) return 'express';
  }
  return 'unsure';
}

/** Also under an alias such as `express4`, but not an app's own `express-shop/lib/response.js`. */
const FILE_OF_EXPRESS = /node_modules[\\/]express(?:-?v?\d+)?[\\/]lib[\\/]response\.js$/;

function filesOf(error: unknown): string[] {
  const frames = String((error as Error | undefined)?.stack).matchAll(/^\s*at .*?([^\s(]*):\d+:\d+\)?$/gm);
  return Array.from(frames, ([, file]) => file!);
}

/** Whether `json` would do no more than stringify, so that text can go straight to `res.send`. */
export function onlyStringifies(res: Response, json: Method): boolean {
  if (authorOf(res, 'json', json) !== 'express') return false;
  const { app } = res;
  return !app.get('json replacer') && !app.get('json spaces') && !app.get('json escape');
}

/** Whether `res.send` would make bytes of a text anyway, for its ETag. Given bytes, it does not parse the type. */
export function sendsBytes(res: Response): boolean {
  return authorOf(res, 'send') === 'express' && Boolean(res.app.get('etag fn'));
}

type Adapt = (setting: never) => unknown;

/** All responses share one getter of `app`. V8 would keep a new one, and its request, until a full collection. */
class Adapted extends Adopter {
  readonly #adapters = new Map<string, Adapt>();
  #ownApp: Application | undefined;

  static readonly #APP: PropertyDescriptor & ThisType<Response> = {
    configurable: true,
    set(app: Application): void {
      Adapted.#behind(this).#ownApp = app;
    },
    get(): Application | undefined {
      const res = Adapted.#behind(this);
      // Express changes the prototype when the request goes into another app.
      const app = res.#ownApp ?? (Object.getPrototypeOf(res) as Partial<Response>).app;
      if (app === undefined || this.headersSent) return app;
      const adapters = res.#adapters;
      const get = (setting: string): unknown => adapters.get(setting)?.(app.get(setting) as never) ?? app.get(setting);
      return Object.create(app, { get: { value: get } }) as Application;
    },
  };

  private constructor(res: Response) {
    super(res);
    this.#ownApp = Object.getOwnPropertyDescriptor(res, 'app')?.value as Application | undefined;
    Object.defineProperty(res, 'app', Adapted.#APP);
  }

  /** The app may use a proxy of the response, or an object that inherits from it. */
  static #behind(res: Response): Adapted {
    return #adapters in res ? res : (res.req.res as object as Adapted);
  }

  static adaptersOf(res: Response): Map<string, Adapt> {
    return (#adapters in res ? res : new Adapted(res)).#adapters;
  }
}

/** Express reads its settings from `res.app`. Until this response is sent, that has what `adapt` makes of one of them. */
export function adaptSetting(res: Response, name: 'json replacer' | 'etag fn', adapt: Adapt): void {
  Adapted.adaptersOf(res).set(name, adapt);
}
