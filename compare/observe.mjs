// What a user can see of one build. An observation is `{ subject, request?, route?, output }`.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { connect } from '../bench/connection.mjs';
import { assemble, attempt, callBuilder, describeError } from './apps/assemble.mjs';

const require = createRequire(import.meta.url);
const PATIENCE_MS = 10_000;

let warnings = [];
const onWarning = (warning, options) =>
  warnings.push(typeof warning === 'string' ? `${options?.code}: ${warning}` : describeError(warning));
process.emitWarning = onWarning;

function takeWarnings() {
  const taken = warnings;
  warnings = [];
  return taken;
}

/** The responses of a plan's app, and then what its api says of itself. `only` keeps to one subject. */
export async function observeApp(dist, plan, only) {
  let route;
  const made = attempt(() => assemble(require(dist), plan, { onWarning, onServe: (served) => (route = served) }));
  const { app, api, refused = [made.threw] } = made;
  const seen = [{ subject: 'declaring', output: { findings: refused, warnings: takeWarnings() } }];
  if (!app) return seen;

  const wants = (subject) => only === undefined || only === subject;
  for (const request of wants('response') ? (plan.requests ?? []) : []) {
    route = undefined;
    const response = await respond(app, request);
    // The length and ETag of a HEAD or a 304 are those of a body that is not sent. It says why they differ.
    if (request.method === 'HEAD' || response.status === 304) {
      const { 'if-none-match': _, ...headers } = request.headers ?? {};
      response.body += (await respond(app, { ...request, method: 'GET', headers })).body;
    }
    seen.push({ subject: 'response', request, route, output: { ...response, warnings: takeWarnings() } });
  }
  for (const [subject, look] of Object.entries(LOOKS).filter(([subject]) => wants(subject))) {
    seen.push({ subject, output: { ...attempt(() => look(api, plan)), warnings: takeWarnings() } });
  }
  return seen;
}

/** The options of a plan that a build says it does not have. */
export function unknownOptions(dist, plan) {
  const { threw, refused = [threw] } = attempt(() => assemble(require(dist), plan));
  takeWarnings();
  return refused.flatMap((message) => /"(\w+)" is not an option/.exec(message)?.[1] ?? []);
}

const LOOKS = {
  verify: (api) => findingsOf(api, {}),
  'strict verify': (api) => findingsOf(api, { strict: true }),
  'route table': (api) => ({ body: JSON.stringify(api.routes()) }),
  OpenAPI(api) {
    const versions = new Set([undefined, ...api.routes().flatMap((row) => row.versions)]);
    const documentOf = (version) => [version ?? 'default', attempt(() => api.openapi({ title: 'Shop', version }))];
    return { body: JSON.stringify(Object.fromEntries([...versions].map(documentOf))) };
  },
  'api.links()'(api, plan) {
    const links = api.links({ baseUrl: 'https://example.net' });
    const calls = plan.routes.flatMap(({ send }) => send?.calls ?? send?.call ?? []);
    return { body: JSON.stringify(calls.map((call) => attempt(() => callBuilder(links, call)))) };
  },
};

function findingsOf(api, options) {
  try {
    api.verify(options);
    return { findings: [] };
  } catch (error) {
    return { findings: (error.problems ?? [error]).map(describeError) };
  }
}

async function respond(app, { method, url, headers, body }) {
  const ofBody = body && { 'content-type': 'application/json', 'content-length': String(Buffer.byteLength(body)) };
  let timer;
  const {
    status,
    fields = [],
    body: text = '',
  } = await Promise.race([
    connect(app).read({ method, url, headers: { ...headers, ...ofBody }, body }),
    new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS, { status: 'no answer' }))),
  ]).finally(() => clearTimeout(timer));
  // The order of lines means something only among those of one name.
  const sent = {};
  for (const [name, value] of fields) sent[name] = name in sent ? `${sent[name]}\n${value}` : value;
  delete sent.Date;
  return { status, headers: sent, body: text };
}

const COMMANDS = [['routes'], ['check'], ['types', '--out', 'names.d.ts'], ['openapi']];

/** The output of the command, in a process of its own. */
export function observeCommand(dist, plan) {
  const module = fileURLToPath(new URL('apps/module.mjs', import.meta.url));
  const env = { ...process.env, COMPARE_DIST: dist, COMPARE_PLAN: JSON.stringify({ ...plan, requests: [] }) };
  return COMMANDS.map(([name, ...options]) => {
    const cwd = mkdtempSync(join(tmpdir(), 'express-hypermedia-command-'));
    const args = [...process.execArgv, join(dist, 'cli/main.js'), name, module, ...options];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd,
      env,
      encoding: 'utf8',
      timeout: 60_000,
    });
    const written = join(cwd, 'names.d.ts');
    const body = stdout + (existsSync(written) ? readFileSync(written, 'utf8') : '');
    rmSync(cwd, { recursive: true });
    const warnings = stderr
      .replaceAll(/^\(node:\d+\) /gm, '')
      .split('\n')
      .filter((line) => line && !line.includes('node --trace-warnings'));
    return { subject: `command ${name}`, output: { status, body, warnings } };
  });
}
