// The tools are loaded when they are first used, so that importing the middleware stays cheap.
import { IncomingMessage } from 'http';
import type { RequestHandler } from 'express';
import { invalidOption } from '../checks';
import { WARNINGS } from '../errors/warnings';
import type { Format } from '../formats/format';
import { type RequestWithState, STATE } from '../request/request-state';

export const load = {
  explorer: () => require('../formats/explorer/page') as typeof import('../formats/explorer/page'),
  openapi: () => require('../tools/openapi/document') as typeof import('../tools/openapi/document'),
  routeDebugger: () => require('../tools/route-debugger') as typeof import('../tools/route-debugger'),
  verify: () => require('../tools/verify') as typeof import('../tools/verify'),
};

/**
 * The format for `text/html`: a page to browse the api and submit its forms.
 * @example
 * hateoas({ formats: [hal, explorer()] });
 */
export function explorer(): Format;
export function explorer(options?: unknown): Format {
  if (options !== undefined) process.emitWarning(WARNINGS.explorerOptions());
  return { mediaTypes: ['text/html'], render: load.explorer().explorerPage };
}

/**
 * A handler that serves `api.routes()`: as JSON, or as a table for a browser.
 * @example
 * api.get('/route-debugger', { allow: isStaff }, routeDebugger());
 */
export function routeDebugger(): RequestHandler;
export function routeDebugger(options?: unknown): RequestHandler {
  if (options instanceof IncomingMessage) throw invalidOption('routeDebugger', 'call it: routeDebugger().');
  if (options !== undefined) process.emitWarning(WARNINGS.routeDebuggerOptions());
  const { sendRoutes } = load.routeDebugger();
  return function routeDebugger(req, res): void {
    const state = (req as RequestWithState)[STATE];
    if (!state) {
      throw invalidOption('routeDebugger()', "it is on no api. Use api.get('/route-debugger', routeDebugger()).");
    }
    sendRoutes(state.table.rows(), req, res);
  };
}
