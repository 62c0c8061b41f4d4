// A GET within the process, made of Node's own `IncomingMessage` and `ServerResponse` on a socket that leads nowhere.
// It assumes `socket.server`, `_addHeaderLines`, `assignSocket`, and that `_storeHeader` sets `chunkedEncoding`.
import { AsyncResource } from 'async_hooks';
import { IncomingMessage, type Server, ServerResponse } from 'http';
import type { Socket } from 'net';
import { Duplex } from 'stream';
import type { Application, Request } from 'express';

/** What the maker of an inner request is told. */
export interface Listener {
  /** The status and the headers are set. */
  onHead(): void;
  onData(chunk: Buffer): void;
  /** It is called once. `cause` is what the app threw, if it did. */
  onEnd(isComplete: boolean, cause?: unknown): void;
}

/** Who the client is. TLS has the later ones. */
const OF_THE_CLIENT = [
  'server',
  'remoteAddress',
  'remotePort',
  'remoteFamily',
  'localAddress',
  'localPort',
  'encrypted',
  'authorized',
  'authorizationError',
  'servername',
  'address',
  'getPeerCertificate',
  'getPeerX509Certificate',
  'getProtocol',
  'getCipher',
];

const ignore = (): void => {};

/** A response in one piece takes no more. After these, a writer has to wait, so that one without end blocks nothing. */
const WRITES_AT_ONCE = 4;

class InnerSocket extends Duplex {
  #writes = 0;

  constructor(
    client: Readonly<Record<string, unknown>>,
    private onBytes: (bytes: Buffer) => void,
  ) {
    super();
    Object.assign(this, client);
  }

  override _read(): void {}

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    for (const { chunk } of chunks) if (!this.destroyed) this.onBytes(chunk);
    if (++this.#writes > WRITES_AT_ONCE) setImmediate(done);
    else done();
  }

  override _final(): void {
    this.destroy();
  }

  destroySoon(): void {
    this.end();
  }

  /**
   * A stream gives itself a function that V8 puts in the old generation, so only a full collection frees it. If it kept
   * its request as long, V8 would learn to put all parts there, and they would take half as much time again.
   */
  release(): void {
    this.onBytes = ignore;
    this.removeAllListeners().on('error', ignore);
  }
}

for (const name of ['setTimeout', 'setNoDelay', 'setKeepAlive', 'ref', 'unref']) {
  Object.defineProperty(InnerSocket.prototype, name, {
    value(this: InnerSocket): InnerSocket {
      return this;
    },
    writable: true,
  });
}

/** How a request gets into the app, and what it is made as. */
interface Entrance {
  readonly enter: (req: IncomingMessage, res: ServerResponse) => void;
  readonly classes: Classes;
}

interface Classes {
  readonly Request: typeof IncomingMessage;
  readonly Response: typeof ServerResponse;
}

const OF_NODE: Classes = { Request: IncomingMessage, Response: ServerResponse };

const classesByApp = new WeakMap<Application, Classes>();

/** Express gives `req` and `res` the prototypes of its app, which costs a fifth of a part unless they have them already. */
function classesOf(listener: unknown): Classes {
  const app = listener as Application & { request?: object; response?: object };
  if (!(app.request instanceof IncomingMessage && app.response instanceof ServerResponse)) return OF_NODE;
  let classes = classesByApp.get(app);
  if (classes?.Request.prototype !== app.request || classes.Response.prototype !== app.response) {
    classes = { Request: classWith(IncomingMessage, app.request), Response: classWith(ServerResponse, app.response) };
    classesByApp.set(app, classes);
  }
  return classes;
}

/** The base makes the object, which then has room for its properties. One from a plain function becomes a hash table. */
function classWith<Base extends object>(base: Base, prototype: object): Base {
  function Inner(argument: unknown): unknown {
    return Reflect.construct(base as () => void, [argument], Inner);
  }
  Inner.prototype = prototype;
  return Inner as unknown as Base;
}

/** Makes requests as the client of another one. */
export class InnerClient {
  readonly #client: Record<string, unknown> = {};
  readonly #entrance: Entrance;
  readonly #headers: string[];

  /** `headersFrom` is given each header of the client, with its name in lower case, and gives those to send. */
  constructor(
    private readonly outer: Request,
    headersFrom: (sent: [name: string, value: string][]) => [name: string, value: string][],
  ) {
    const socket = outer.socket as unknown as Record<string, unknown>;
    for (const key of OF_THE_CLIENT) {
      const value = socket[key];
      if (value !== undefined) this.#client[key] = typeof value === 'function' ? value.bind(socket) : value;
    }
    const server = socket.server as Server | undefined;
    const [first] = server?.listeners?.('request') ?? [];
    // `req.app` may be an inner app, and a check may stand outside even the top one.
    const app = first ? undefined : topOf(outer.app);
    const enter: Entrance['enter'] = app ?? ((req, res) => server!.emit('request', req, res));
    this.#entrance = { enter, classes: classesOf(app ?? first) };
    this.#headers = headersFrom(headersOf(outer, first !== undefined)).flat();
  }

  /** The request has not started, so that its maker can add to it. */
  get(url: string, listener: Listener): InnerRequest {
    return new InnerRequest(this.outer, this.#client, url, this.#headers, this.#entrance, listener);
  }
}

function topOf(app: Application): Application {
  const { parent } = app as { parent?: Application };
  return parent ? topOf(parent) : app;
}

/** Middleware may have changed `headers`, and will do so again. An adapter without a server fills nothing else. */
function headersOf({ rawHeaders, headers }: Request, hasServer: boolean): [string, string][] {
  const raw = hasServer ? rawHeaders : Object.entries(headers).flatMap(([name, all]) => flatPairs(name, all));
  return Array.from({ length: raw.length / 2 }, (_, index) => [raw[index * 2]!.toLowerCase(), raw[index * 2 + 1]!]);
}

function flatPairs(name: string, values: string | string[] | undefined): string[] {
  return [values ?? []].flat().flatMap((value) => [name, String(value)]);
}

interface StoresHeader {
  _storeHeader(...args: unknown[]): void;
}

/** Here Node decides to frame the body in chunks. A part's bytes are wanted as they were written. */
function storeHeaderWithoutChunks(this: ServerResponse, ...args: unknown[]): void {
  (Object.getPrototypeOf(this) as StoresHeader)._storeHeader.apply(this, args);
  this.chunkedEncoding = false;
}

export class InnerRequest {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly #socket: InnerSocket;
  #isInBody = false;
  #hasEnded = false;

  constructor(
    outer: IncomingMessage,
    client: Readonly<Record<string, unknown>>,
    url: string,
    headers: readonly string[],
    private readonly entrance: Entrance,
    private readonly listener: Listener,
  ) {
    const socket = (this.#socket = new InnerSocket(client, (bytes) => this.#read(bytes)));
    const req = (this.req = new entrance.classes.Request(socket as unknown as Socket));
    req.method = 'GET';
    req.url = url;
    req.httpVersion = outer.httpVersion;
    req.httpVersionMajor = outer.httpVersionMajor;
    req.httpVersionMinor = outer.httpVersionMinor;
    (req as unknown as { _addHeaderLines(raw: string[], count: number): void })._addHeaderLines(
      [...headers],
      headers.length,
    );
    req.complete = true;
    req.push(null);

    const res = (this.res = new entrance.classes.Response(req));
    (res as unknown as StoresHeader)._storeHeader = storeHeaderWithoutChunks;
    // Until a header has been set, Node keeps those that are given to `writeHead` only as text.
    res.setHeader('X', '').removeHeader('X');
    res.assignSocket(socket as unknown as Socket);
    res.on('finish', () => {
      this.#end(true);
      // The other listeners come first, as on a server.
      process.nextTick(() => socket.destroy());
    });
    socket.on('drain', () => res.emit('drain'));
    socket.on('error', ignore);
    socket.on('close', () => {
      this.#end(false);
      if (res.writableEnded) req.resume();
      else req.destroy();
      if (res.writableFinished) res.detachSocket(socket as unknown as Socket);
      socket.release();
    });
  }

  start(): void {
    try {
      // `enterWith` of an `AsyncLocalStorage` would else replace the store of the outer request.
      new AsyncResource('InnerRequest').runInAsyncScope(this.entrance.enter, undefined, this.req, this.res);
    } catch (error) {
      this.#end(false, error);
      this.abort();
    }
  }

  /** To the app it is as if the client had gone away. */
  abort(): void {
    this.#end(false);
    this.#socket.destroy();
  }

  #end(isComplete: boolean, cause?: unknown): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.listener.onEnd(isComplete, cause);
  }

  /** Node writes a head in one piece, perhaps with the start of the body. A 1xx may come before the last. */
  #read(bytes: Buffer): void {
    if (!this.#isInBody) {
      if (bytes['HTTP/1.1 '.length] === '1'.charCodeAt(0)) return;
      this.#isInBody = true;
      this.listener.onHead();
      bytes = bytes.subarray(bytes.indexOf('\r\n\r\n') + 4);
    }
    if (bytes.length > 0 && !this.#hasEnded) this.listener.onData(bytes);
  }
}
