// `express-hypermedia/client`. It runs in browsers too, so this folder imports nothing from outside itself.
export { createClient } from './client';
export { ClientError, type ClientErrorCode, HttpError, type Problem } from './errors';
export type { Client, ClientOptions, FollowOptions, HeaderValues, Link, Result } from './types';
