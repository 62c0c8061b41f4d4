import { execFile } from 'node:child_process';
import { resolve } from 'node:path';

/** Runs a script with Node, and gives its exit code and output. */
export function runNode(args, options) {
  return new Promise((done) => {
    execFile(process.execPath, args, { timeout: 120_000, ...options }, (error, stdout, stderr) =>
      done({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** Runs the command of this checkout. */
export const runCommand = (...args) => runNode([resolve('dist/cli/main.js'), ...args]);
