// A response whose bytes go later than its handler thinks. It assumes that `res.json` ends in `res.send`, and that
// Express's last handler destroys `req.socket` for an error that comes after the headers.
import type { Response } from 'express';

type Members = Record<string, unknown>;

/** Gives an object these members of its own. What it returns puts back what was there. */
function override(object: object, members: Members): () => void {
  const before = Object.keys(members).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)] as const);
  for (const [key] of before) {
    Object.defineProperty(object, key, { value: members[key], configurable: true, writable: true });
  }
  return () => {
    for (const [key, descriptor] of before.reverse()) {
      if (descriptor) Object.defineProperty(object, key, descriptor);
      else delete (object as Members)[key];
    }
  };
}

/**
 * Runs `write`, and offers `take` the first text that then reaches `res.send` or `res.end`, be it later. What `take`
 * refuses goes on its way.
 */
export function catchText(res: Response, write: () => Response, take: (text: string) => boolean): Response {
  const catcher =
    (name: 'send' | 'end', method = res[name] as (...args: unknown[]) => Response) =>
    (...args: unknown[]): Response => {
      const [body] = args;
      const isText = typeof body === 'string' || Buffer.isBuffer(body);
      // `res.send` of an object comes back with its text.
      if (!isText && name === 'send') return method.apply(res, args);
      restore();
      return isText && !res.headersSent && take(String(body)) ? res : method.apply(res, args);
    };
  let undo: (() => void) | undefined = override(res, { send: catcher('send'), end: catcher('end') });
  function restore(): void {
    undo?.();
    undo = undefined;
  }
  try {
    return write();
  } catch (error) {
    restore();
    throw error;
  }
}

const WRITERS = ['send', 'write', 'end', 'writeHead', 'flushHeaders', 'setHeader', 'appendHeader', 'removeHeader'];

/** Until what it returns is called, the response looks as if it had been sent, and nothing changes it. */
export function hold(res: Response): () => void {
  const { req, statusCode, statusMessage } = res;
  const ignore = (...args: unknown[]): Response => {
    const callback = args.at(-1);
    if (typeof callback === 'function') res.once('finish', callback as () => void);
    return res;
  };
  const writers = Object.fromEntries(WRITERS.map((name) => [name, ignore]));
  const restoreRes = override(res, { ...writers, headersSent: true, writableEnded: true });

  // A handler that throws after it has answered would else cost the client that answer.
  const { socket } = req;
  const destroy = (): unknown => res.once('finish', () => socket.destroy());
  const patient = new Proxy(socket, {
    get(_socket, key): unknown {
      const value: unknown = key === 'destroy' ? destroy : Reflect.get(socket, key);
      return typeof value === 'function' && key !== 'constructor' ? value.bind(socket) : value;
    },
  });
  const restoreReq = override(req, { socket: patient });

  return () => {
    restoreReq();
    restoreRes();
    Object.assign(res, { statusCode, statusMessage });
  };
}
