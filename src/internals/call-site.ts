import { isAbsolute, relative } from 'path';
import { fileURLToPath } from 'url';
import { lazily, type Where } from '../where';

/** Where `callee` was called, as `file:line` from the working directory. V8 formats the stack only when that is read. */
export function callSite(callee: (...args: never[]) => unknown): Where {
  const holder: { stack?: unknown } = {};
  const limit = Error.stackTraceLimit;
  // Reflect.set does not throw under --frozen-intrinsics. The second frame is for `paths.forEach(api.get)`.
  Reflect.set(Error, 'stackTraceLimit', 2);
  Error.captureStackTrace(holder, callee);
  Reflect.set(Error, 'stackTraceLimit', limit);
  const cwd = process.cwd();
  // The text, not V8's call sites, since only the text has been through source maps.
  return lazily(() => firstFrame(String(holder.stack), cwd));
}

function firstFrame(stack: string, cwd: string): string {
  for (const frame of stack.split('\n').slice(1)) {
    const found = /^\s*at (?:async )?(?:[^/\\]*? \((.+):(\d+):\d+\)|(.+):(\d+):\d+)$/.exec(frame);
    if (found) return `${shorten(found[1] ?? found[3]!, cwd)}:${found[2] ?? found[4]}`;
  }
  return 'unknown:0';
}

function shorten(file: string, cwd: string): string {
  const path = file.startsWith('file:') ? fileURLToPath(file) : file;
  return isAbsolute(path) ? relative(cwd, path).replaceAll('\\', '/') : path;
}
