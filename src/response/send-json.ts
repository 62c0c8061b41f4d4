// Sends JSON as `res.json` would, without the steps that can't change the result.
import express, { type Response } from 'express';
import { JSON_TYPE } from '../formats/negotiation';

export type Json = (this: Response, ...args: unknown[]) => Response;

// The source is read because a program may have replaced these on `express.response` itself, to redact or to log.
const EXPRESS_JSON = String(express.response.json).includes('json replacer') ? express.response.json : undefined;
const EXPRESS_SEND = String(express.response.send).includes('etag fn') ? express.response.send : undefined;

const JSON_AS_UTF8 = 'application/json; charset=utf-8';

/** Whether `json` would do no more than stringify, so that text can go straight to `res.send`. */
export function onlyStringifies({ app }: Response, json: Json): boolean {
  return json === EXPRESS_JSON && !app.get('json replacer') && !app.get('json spaces') && !app.get('json escape');
}

/** Sets the type as `res.json` would. Middleware that wraps `res.send` may read it, or send bytes, which add no charset. */
export function setJsonType(res: Response, type: string): Response {
  return res.setHeader('Content-Type', type === JSON_TYPE ? JSON_AS_UTF8 : type);
}

/** For its ETag, Express's own `send` makes bytes of the text anyway. Given bytes, it does not parse the type. */
export function sendJsonText(res: Response, type: string, text: string): Response {
  if (res.send !== EXPRESS_SEND || !res.app.get('etag fn')) return setJsonType(res, type).send(text);
  return res
    .setHeader('Content-Type', type === JSON_TYPE ? JSON_AS_UTF8 : `${type}; charset=utf-8`)
    .send(Buffer.from(text));
}
