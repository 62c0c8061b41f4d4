import 'reflect-metadata';
import { type INestApplication, Module, type ModuleMetadata, type NestApplicationOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { expect } from 'chai';
import { HypermediaModule, type HypermediaModuleOptions, HypermediaService } from 'express-hypermedia/nest';
import request from 'supertest';

export const MAJOR = Number(process.env.NEST_MAJOR);
export const signingKeys = ['k'.repeat(32)];

const running: INestApplication[] = [];
const warnings: string[] = [];

process.removeAllListeners('warning');
process.on('warning', (warning: Error & { code?: string }) => {
  if (warning.name === 'HypermediaError') warnings.push(`${warning.code}: ${warning.message}`);
});

/** The package's warnings since the last call. One that no test takes fails that test. */
export async function takeWarnings(): Promise<string[]> {
  await new Promise(setImmediate);
  return warnings.splice(0);
}

afterEach(async () => {
  await Promise.all(running.splice(0).map((app) => app.close()));
  expect(await takeWarnings()).to.deep.equal([]);
});

export interface Setup extends ModuleMetadata {
  /** `false` leaves the module out. */
  options?: HypermediaModuleOptions | false;
  ofApp?: NestApplicationOptions;
  /** What `main.ts` does. */
  main?(app: NestExpressApplication): void;
}

/** Starts an app on loopback. It is closed after the test. */
export async function start({ options = {}, ofApp, main, imports = [], ...metadata }: Setup) {
  @Module({ imports: [...imports, ...(options ? [HypermediaModule.forRoot(options)] : [])], ...metadata })
  class AppModule {}
  const app = await NestFactory.create<NestExpressApplication>(AppModule, {
    logger: false,
    abortOnError: false,
    ...ofApp,
  });
  main?.(app);
  return listen(app);
}

export async function listen(app: INestApplication) {
  running.push(app);
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  return { app, url, http: request(url), api: () => app.get(HypermediaService).api };
}

/** The message of the error that stops the start. */
export async function failureOf(setup: Setup): Promise<string> {
  return start(setup).then(
    () => 'It started.',
    (error: Error) => error.message,
  );
}
