import { parseArgs, type ParseArgsConfig } from 'util';
import { suggest } from '../checks';
import { messageOf } from '../errors/error';
import { crawlCommand } from './crawl-command';
import { loadApi } from './load-api';
import { type CommandResult, HELP, UsageError } from './usage';

const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  json: { type: 'boolean' },
  out: { type: 'string' },
  check: { type: 'boolean' },
  strict: { type: 'boolean' },
  'api-version': { type: 'string' },
  'typed-links': { type: 'boolean' },
  header: { type: 'string', multiple: true },
  max: { type: 'string' },
  mermaid: { type: 'boolean' },
} satisfies ParseArgsConfig['options'];

/** The options that each command takes. */
const COMMANDS = new Map([
  ['routes', ['json']],
  ['check', ['strict']],
  ['types', ['out', 'check', 'strict']],
  ['openapi', ['api-version', 'typed-links']],
  ['crawl', ['header', 'max', 'mermaid']],
]);

/** Runs the command that the arguments name. */
export async function run(args: string[]): Promise<CommandResult> {
  // `parseArgs` has no option whose value may be left out.
  const level = args.findLast((arg) => arg.startsWith('--strict='));
  const { values, positionals } = parse(args.map((arg) => (arg.startsWith('--strict=') ? '--strict' : arg)));
  const [command, moduleOrUrl, extra] = positionals;
  if (values.help) return { stdout: HELP, code: 0 };
  if (values.version) return { stdout: `${(require('../../package.json') as { version: string }).version}\n`, code: 0 };
  if (command === undefined) return { stderr: HELP, code: 2 };

  const known = COMMANDS.get(command);
  if (!known) throw new UsageError(`"${command}" is no command. ${suggest(command, COMMANDS.keys()) ?? 'See --help.'}`);
  const unexpected = Object.keys(values).find((option) => !known.includes(option));
  if (unexpected !== undefined) throw new UsageError(`"${command}" takes no --${unexpected}. See --help.`);
  if (level !== undefined && (command !== 'check' || level !== '--strict=all')) {
    throw new UsageError(
      `"${command}" takes no ${level}. Write --strict${command === 'check' ? ' or --strict=all' : ''}.`,
    );
  }
  if (moduleOrUrl === undefined || extra !== undefined) {
    throw new UsageError(`"${command}" takes one ${command === 'crawl' ? 'URL' : 'module'}. See --help.`);
  }
  if (command === 'crawl') return crawlCommand(moduleOrUrl, values);
  if (command === 'types' && !values.out) throw new UsageError('"types" needs --out <file>, such as route-names.d.ts.');

  const api = await loadApi(moduleOrUrl);
  // Loaded late: these need Express, and `crawl` does not.
  const commands = require('./module-commands') as typeof import('./module-commands');
  if (command === 'routes') return commands.routes(api, values.json ?? false);
  if (command === 'types') return commands.types(api, values.out!, values);
  return command === 'openapi'
    ? commands.openapi(api, values['api-version'], values['typed-links'])
    : commands.check(api, level === undefined ? values.strict : 'all');
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(`${messageOf(error).split(/\.\s/)[0]}. See --help.`);
  }
}
