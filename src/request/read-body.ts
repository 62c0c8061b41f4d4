import { TextDecoder } from 'util';
import express, { type Request, type RequestHandler, type Response } from 'express';
import { type Problem, problem } from '../errors/problems';
import { isJsonType } from '../http/media-types';
import { parseElements } from '../http/parameters';
import { placeOfJsonFault } from '../schemas/json-fault';

/** The most that is read from a stream, after any `Content-Encoding` is undone. */
const MAX_BYTES = 100 * 1024;

/** A request's body as a value, or why it is none. The value of a form is still text. */
export type Body = { value: unknown; isText: boolean } | { problem: Problem };

const FORM_TYPES = ['application/x-www-form-urlencoded', 'multipart/form-data'];

/** What most clients send, which need not be parsed each time. */
const PLAIN_JSON = parseElements('application/json')[0]!;

let readBytes: RequestHandler | undefined;

/** Where a request keeps what was read from its stream, for a second route that it goes on to. */
const BODY_READ = Symbol('body');

type RequestWithBody = Request & { [BODY_READ]?: Body; _body?: boolean };

let utf8: TextDecoder | undefined;

/** Finds the body, wherever earlier middleware left it. JSON that is read here becomes `req.body`, as under a parser. */
export function readBody(req: RequestWithBody, res: Response, done: (error: unknown, body?: Body) => void): void {
  // A test's mock, as of node-mocks-http, is no stream. It comes with its body parsed, and often with no headers.
  const isMock = !('_readableState' in (req as object));
  const sent = req.headers['content-type'] ?? (isMock ? PLAIN_JSON.value : '');
  const header = sent === PLAIN_JSON.value ? PLAIN_JSON : parseElements(sent)[0];
  const [type, charset] = [header?.value ?? '', header?.parameters.get('charset')];
  const earlier: unknown = isMock && req.body === undefined ? {} : req.body;
  const hasContent = req.headers['transfer-encoding'] !== undefined || Number(req.headers['content-length']) > 0;
  const isRead = isMock || req.readableDidRead || req.readableEnded;

  if (!hasContent && !isRead) return done(undefined, { value: {}, isText: false });
  if (!isJsonType(type)) {
    const isForm = isRead && FORM_TYPES.includes(type) && typeof earlier === 'object' && !Buffer.isBuffer(earlier);
    return done(
      undefined,
      isForm ? { value: earlier, isText: true } : unsupported('Send the body as application/json.'),
    );
  }
  if (isRead) {
    if (req[BODY_READ]) return done(undefined, req[BODY_READ]);
    return done(undefined, Buffer.isBuffer(earlier) ? parseJson(earlier, charset) : { value: earlier, isText: false });
  }

  readBytes ??= express.raw({ type: () => true, limit: MAX_BYTES });
  void readBytes(req, res, (error?: unknown) => {
    const bytes: unknown = req.body;
    req.body = earlier;
    if (error) {
      const refusal = refusalFor(error, res);
      return refusal ? done(undefined, refusal) : done(error);
    }
    // Express 4's parsers skip a request that has been marked as parsed, as a serverless adapter does.
    if (!Buffer.isBuffer(bytes)) return done(undefined, { value: earlier, isText: false });
    const body = parseJson(bytes, charset);
    req[BODY_READ] = body;
    req._body = true; // A later body-parser 1, as in routing-controllers, would else read the ended stream and fail.
    if ('value' in body) req.body = body.value;
    done(undefined, body);
  });
}

function refusalFor(error: unknown, res: Response): Body | undefined {
  const { status } = error as { status?: number };
  if (status === 413) return { problem: problem('BodyTooLarge', `The body may have ${MAX_BYTES / 1024} KB at most.`) };
  if (status === 415) {
    // RFC 9110 §12.5.3: only a 415 that is about the encoding has it. These two are read by every version of Express.
    res.setHeader('Accept-Encoding', 'gzip, deflate');
    return unsupported('The Content-Encoding is not supported. Use gzip, or none.');
  }
  return status === 400 ? malformed('The body does not fit its Content-Length or Content-Encoding.') : undefined;
}

function parseJson(bytes: Buffer, charset: string | undefined): Body {
  let text: string;
  try {
    text = decoderFor(encodingOf(bytes, charset)).decode(bytes);
  } catch (error) {
    return (error as { code?: string }).code === 'ERR_ENCODING_NOT_SUPPORTED'
      ? unsupported('The charset is not supported. Send UTF-8.')
      : malformed('The body is not text in its charset, which is UTF-8 unless Content-Type names another.');
  }
  try {
    return { value: text === '' ? {} : JSON.parse(text), isText: false };
  } catch {
    const { line, column } = placeOfJsonFault(text);
    return malformed(`The body is not valid JSON (at line ${line}, column ${column}).`);
  }
}

function decoderFor(encoding: string): TextDecoder {
  if (encoding !== 'utf-8') return new TextDecoder(encoding, { fatal: true });
  return (utf8 ??= new TextDecoder(encoding, { fatal: true }));
}

/** A byte-order mark wins over the charset, as it does in a browser. */
function encodingOf(bytes: Buffer, charset: string | undefined): string {
  const mark = bytes[0]! < 0xef ? '' : bytes.toString('hex', 0, 3);
  if (mark === 'efbbbf') return 'utf-8';
  if (mark.startsWith('fffe')) return 'utf-16le';
  return mark.startsWith('feff') ? 'utf-16be' : charset || 'utf-8';
}

function unsupported(detail: string): Body {
  return { problem: problem('UnsupportedMediaType', detail) };
}

function malformed(detail: string): Body {
  return { problem: problem('MalformedBody', detail) };
}
