import { isAbsolute, relative } from 'path';
import { fileURLToPath } from 'url';

/** Where `callee` was called, as `file:line` from the working directory. */
export function callSite(callee: (...args: never[]) => unknown): string {
  const holder: { stack?: unknown } = {};
  const limit = Error.stackTraceLimit;
  // Reflect.set does not throw under --frozen-intrinsics. The second frame is for `paths.forEach(api.get)`.
  Reflect.set(Error, 'stackTraceLimit', 2);
  Error.captureStackTrace(holder, callee);
  Reflect.set(Error, 'stackTraceLimit', limit);
  // The text, not V8's call sites, since only the text has been through source maps.
  for (const frame of String(holder.stack).split('\n').slice(1)) {
    const found = /^\s*at (?:async )?(?:[^/\\]*? \((.+):(\d+):\d+\)|(.+):(\d+):\d+)$/.exec(frame);
    if (found) return `${shorten(found[1] ?? found[3]!)}:${found[2] ?? found[4]}`;
  }
  return 'unknown:0';
}

let last = { file: '', cwd: '', short: '' };

function shorten(file: string): string {
  const cwd = process.cwd();
  if (last.file !== file || last.cwd !== cwd) {
    const path = file.startsWith('file:') ? fileURLToPath(file) : file;
    last = { file, cwd, short: isAbsolute(path) ? relative(cwd, path).replaceAll('\\', '/') : path };
  }
  return last.short;
}
