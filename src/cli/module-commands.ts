// The commands that read an app's api.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'fs';
import { dirname } from 'path';
import { messageOf } from '../errors/error';
import { coreOf } from '../declaring/router';
import { findVersion } from '../registry/resolve';
import type { RouteTable } from '../registry/route-table';
import { ROUTE_COLUMNS } from '../tools/route-columns';
import { MARK, STRICT_MARK, typedNames } from '../tools/typed-names';
import type { VerifyOptions } from '../types/options';
import type { Api } from '../types/router';
import { type CommandResult, UsageError } from './usage';

export function routes(api: Api, asJson: boolean): CommandResult {
  const rows = api.routes();
  if (asJson) return json(rows);
  const columns = Object.entries(ROUTE_COLUMNS)
    .map(([heading, textOf]) => [heading.toUpperCase(), ...rows.map(textOf)])
    .filter((cells) => cells.slice(1).some(Boolean));
  const padded = columns.map((cells) => {
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    return cells.map((cell) => (cell || '-').padEnd(width));
  });
  const lines = padded[0]?.map((_, line) =>
    padded
      .map((cells) => cells[line])
      .join('  ')
      .trimEnd(),
  );
  return { stdout: `${lines?.join('\n') ?? 'The api has no routes.'}\n`, code: 0 };
}

export function check(api: Api, strict: VerifyOptions['strict']): CommandResult {
  api.verify({ strict });
  return { stdout: `No problems in ${api.routes().length} routes.\n`, code: 0 };
}

export function types(api: Api, out: string, { check = false, strict = false }): CommandResult {
  const text = typedNames(tableOf(api), strict);
  try {
    // Git may have given the file Windows line ends.
    const old = existsSync(out) ? readFileSync(out, 'utf8').replaceAll('\r\n', '\n') : '';
    if (old === text) return { stdout: `${out} is up to date.\n`, code: 0 };
    if (check && old.includes(MARK) && old.includes(STRICT_MARK) !== strict) {
      const cure = strict ? 'without --strict. Run this command without --check' : 'with --strict. Add that flag';
      return { stderr: `${out} was written ${cure}.\n`, code: 1 };
    }
    if (check) return { stderr: `${out} is stale or missing. Run this command without --check.\n`, code: 1 };
    if (old.trim() !== '' && !old.includes(MARK)) throw new Error('this command did not write it. Name another file.');
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, text);
    const isLoosened = !strict && old.includes(STRICT_MARK);
    const stderr = isLoosened ? 'Its types are no longer strict. Add --strict to keep them so.\n' : '';
    return { stdout: `Wrote ${out}.\n`, stderr, code: 0 };
  } catch (error) {
    throw new UsageError(`Can't use ${out}: ${messageOf(error)}`);
  }
}

export function openapi(api: Api, version: string | undefined, typedLinks: boolean | undefined): CommandResult {
  if (version !== undefined && findVersion(tableOf(api), version) === undefined) {
    throw new UsageError(`The api has no version "${version}". It has ${tableOf(api).versions.join(', ') || 'none'}.`);
  }
  return json(api.openapi({ title: projectName(), version, typedLinks }));
}

function json(value: unknown): CommandResult {
  return { stdout: `${JSON.stringify(value, null, 2)}\n`, code: 0 };
}

function tableOf(api: Api): RouteTable {
  const core = coreOf(api);
  if (core) return core.settings.registry.table;
  throw new UsageError("The app uses another copy of express-hypermedia. Run that one, with npx in the app's folder.");
}

function projectName(): string {
  try {
    return String((JSON.parse(readFileSync('package.json', 'utf8')) as { name?: unknown }).name || 'API');
  } catch {
    return 'API';
  }
}
