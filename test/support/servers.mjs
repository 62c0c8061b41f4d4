import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Runs a file of a project until `stop`, which gives what it wrote to stderr. It must print its port once it listens. */
export async function startFile(folder, file, env) {
  const child = spawn(process.execPath, [file], { cwd: folder, env: { ...process.env, ...env } });
  const closed = once(child, 'close');
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const [port] = await Promise.race([once(child.stdout, 'data'), closed.then(() => [])]);
  if (!port) throw new Error(`${file} did not start:\n${errors}`);
  const origin = `http://127.0.0.1:${Number(port)}`;
  async function stop() {
    // A warning is printed after the response that caused it, and before the next.
    await fetch(`${origin}/-`, { method: 'HEAD' }).catch(() => undefined);
    child.kill();
    await closed;
    return errors;
  }
  return { origin, stop };
}

/** A server from the manual, made to take a free port and print it. */
export const onFreePort = (code) =>
  code.replace(
    /^(express\(\).*\.listen)\(3000, '127.0.0.1'\);$/m,
    "const server = $1(0, '127.0.0.1', () => console.log(Object(server.address()).port));",
  );
