#!/usr/bin/env node
import { messageOf } from '../errors/error';
import { run } from './commands';
import { isHypermediaError } from './load-api';
import { type CommandResult, UsageError } from './usage';

// What the app prints goes to stderr, so that stdout holds the result alone.
const writeOut = process.stdout.write.bind(process.stdout);
process.stdout.write = process.stderr.write.bind(process.stderr);
// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => undefined);

// Only the app's routes are wanted: its server may find the port taken, or its database may be down.
process.on('uncaughtException', (error) =>
  process.stderr.write(`The app threw, which is ignored: ${messageOf(error)}\n`),
);
// This is reached only if the app waits, at its top level, for something that never comes.
process.on('beforeExit', () => finish({ stderr: 'The module never finished loading.\n', code: 2 }));
// It may also end the process itself, and a check that never ran must not pass.
let isFinished = false;
process.on('exit', () => {
  if (isFinished) return;
  process.stderr.write('The module called process.exit(). Export the api from a module that starts nothing.\n');
  process.exitCode = 2;
});

run(process.argv.slice(2)).then(finish, (error: unknown) => {
  if (isHypermediaError(error)) return finish({ stderr: `${error.message}\n`, code: 1 });
  finish({ stderr: `${error instanceof UsageError ? '' : 'The command failed: '}${messageOf(error)}\n`, code: 2 });
});

/** Exits once the output has left, whatever servers and timers the app has open. */
function finish({ stdout = '', stderr = '', code }: CommandResult): void {
  isFinished = true;
  writeOut(stdout, () => process.stderr.write(stderr, () => process.exit(code)));
}
