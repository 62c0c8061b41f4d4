// The functions that Express compiles from two of an app's settings, and keeps under names of its own.
import type { Request } from 'express';

/** The question that Express asks before it reads `X-Forwarded-Host`. */
export function isFromProxy(req: Request): boolean {
  const trusts = req.app?.get('trust proxy fn') as ((address: string | undefined, hop: number) => boolean) | undefined;
  return Boolean(trusts?.(req.socket.remoteAddress, 0));
}

/** What Express parses `req.query` with. */
export function queryParserOf(req: Request): (text: string) => Record<string, unknown> {
  return req.app.get('query parser fn') as (text: string) => Record<string, unknown>;
}
