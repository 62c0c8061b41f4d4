import { statSync } from 'fs';
import { resolve } from 'path';
import { setTimeout } from 'timers/promises';
import { pathToFileURL } from 'url';
import { messageOf } from '../errors/error';
import type { Api } from '../types/router';
import { decoratorsPlugin } from './load-api-decorators';
import { UsageError } from './usage';

const MAX_SECONDS = 60;
const DECORATORS_HINT =
  '(Its decorators ran as under experimentalDecorators. If they are the cause, pass the compiled file.)';

type Exports = { api?: unknown; default?: Exports } | undefined;

/** Runs a module, and gives the api that it exports. A `HypermediaError` from the module is thrown on. */
export async function loadApi(file: string): Promise<Api> {
  const path = resolve(file);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`There is no file ${file}.`);
  let api: Api | undefined;
  let hint = '';
  const onDecorator = (): void => void (hint = ` ${DECORATORS_HINT}`);
  try {
    api = await Promise.race([importModule(path, onDecorator).then(apiAmong), giveUp()]);
  } catch (error) {
    if (isHypermediaError(error)) throw error;
    const reason = messageOf(error).replace(/\s*\n\s*/g, ' ');
    throw new UsageError(`${file} failed to load: ${reason}${hint}`, { cause: error });
  }
  if (api) return api;
  throw new UsageError(`${file} exports no api. Export the result of hateoas() as "api", or as the default.`);
}

/** An export may be a promise, as of an app that a framework has to start first. */
async function apiAmong(exports: Exports): Promise<Api | undefined> {
  // `import` puts the exports of a CommonJS module under `default`.
  const candidates = [exports?.api, exports?.default?.api, exports?.default, exports?.default?.default];
  return candidates.find(isApi) ?? (await Promise.all(candidates)).find(isApi);
}

/** By name, since the app may have another copy of this package than the command. */
export function isHypermediaError(error: unknown): error is Error {
  return error instanceof Error && error.name === 'HypermediaError';
}

/** A module that waits for ever beside an open server or timer would hold the command. */
async function giveUp(): Promise<never> {
  await setTimeout(MAX_SECONDS * 1000, undefined, { ref: false });
  throw new Error(`it was still waiting after ${MAX_SECONDS} seconds.`);
}

async function importModule(path: string, onDecorator: () => void): Promise<Exports> {
  if (!/\.[cm]?tsx?$/.test(path)) return import(pathToFileURL(path).href) as Promise<Exports>;
  const { createJiti } = await import('jiti');
  const transformOptions = { babel: { plugins: [decoratorsPlugin(onDecorator)] } };
  return createJiti(path, {
    fsCache: false,
    interopDefault: true,
    tsconfigPaths: true,
    transformOptions,
  }).import<Exports>(path);
}

function isApi(value: unknown): value is Api {
  return typeof value === 'function' && 'namedRoutes' in value && 'verify' in value;
}
