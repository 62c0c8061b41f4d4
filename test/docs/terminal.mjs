// A reader's terminal: it saves a page's files and runs its commands. Apps run in this process, which keeps it cheap.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import http from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format, parseArgs } from 'node:util';
import { transformSync } from 'esbuild';
import { major } from '../support/apps.mjs';
import { runNode } from '../support/command.mjs';
import { writeFiles } from '../support/packed.mjs';

const CURL_OPTIONS = {
  include: { type: 'boolean', short: 'i' },
  request: { type: 'string', short: 'X' },
  header: { type: 'string', short: 'H', multiple: true },
  data: { type: 'string', short: 'd' },
};

const wordsOf = (line) => line.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'(.*)'$/, '$1'));

export class Terminal {
  #root = mkdtempSync(join(tmpdir(), 'manual-'));
  #project = join(this.#root, 'project');
  #files = { 'package.json': '{ "name": "shop", "type": "module" }' };
  #folder;
  #server;
  /** The last file that calls `listen`. A `curl` starts it, if it is not running. */
  #main;

  constructor() {
    symlinkSync(resolve('node_modules'), join(this.#root, 'node_modules'), 'junction');
    mkdirSync(join(this.#project, 'node_modules'), { recursive: true });
    symlinkSync(resolve('.'), join(this.#project, 'node_modules/express-hypermedia'), 'junction');
  }

  save(name, code) {
    this.#files[name] = code;
    if (name.endsWith('ts')) this.#files[name.replace(/ts$/, 'js')] = transformSync(code, { loader: 'ts' }).code;
    if (code.includes('.listen(')) this.#main = name;
    this.#stop();
    this.#folder = undefined;
  }

  /** Gives what a command prints as `text`, and for `curl` the `response`. It skips any other command, such as `npm`. */
  async run(line) {
    const [program, ...args] = wordsOf(line);
    if (program === 'curl') return this.#curl(args);
    if (program === 'node') return args[0] === '--test' ? this.#spawn(args) : this.#import(args[0]);
    if (program === 'npx' && args[0] === 'tsx') return this.#import(args[1]);
    if (program === 'npx' && args[0] === 'express-hypermedia') {
      const end = args.includes('>') ? args.indexOf('>') : undefined;
      return this.#spawn([resolve('dist/cli/main.js'), ...args.slice(1, end)]);
    }
    return undefined;
  }

  close() {
    this.#stop();
    rmSync(this.#root, { recursive: true });
  }

  #stop() {
    this.#server?.close().closeAllConnections();
    this.#server = undefined;
  }

  /** Node imports a path only once, so each state of the files has a folder of its own. */
  get #cwd() {
    if (!this.#folder) writeFiles((this.#folder = mkdtempSync(join(this.#project, 'run-'))), this.#files);
    return this.#folder;
  }

  async #spawn(args) {
    if (major === 4) return undefined; // A new process gets Express 5 in either run.
    const { code, stdout, stderr } = await runNode(args, { cwd: this.#cwd });
    if (code !== 0) throw new Error(`It exits with ${code}:\n${stdout}${stderr}`);
    return { text: stdout + stderr };
  }

  /** Runs a file, with its server on a free port of loopback in place of the page's. */
  async #import(name) {
    this.#stop();
    this.#folder = undefined;
    const [{ log }, { listen }, lines] = [console, http.Server.prototype, []];
    const started = (server) => (this.#server = server);
    console.log = (...args) => lines.push(format(...args));
    http.Server.prototype.listen = function (...args) {
      const callback = args.find((arg) => typeof arg === 'function');
      return listen.call(started(this), 0, '127.0.0.1', callback);
    };
    try {
      await import(pathToFileURL(join(this.#cwd, name.replace(/ts$/, 'js'))));
      if (this.#server && !this.#server.listening) await once(this.#server, 'listening');
      return { text: lines.join('\n') };
    } catch (error) {
      return { text: String(error), error };
    } finally {
      console.log = log;
      delete http.Server.prototype.listen;
    }
  }

  async #curl(args) {
    const { error } = this.#server ? {} : await this.#import(this.#main);
    if (error) throw error;
    const { values, positionals } = parseArgs({ args, options: CURL_OPTIONS, allowPositionals: true });
    const [, host, path] = /^http:\/\/([^/]+)(.*)/.exec(positionals[0]);
    const headers = {
      Host: host,
      Accept: '*/*',
      ...(values.data && { 'Content-Type': 'application/x-www-form-urlencoded' }),
      ...Object.fromEntries((values.header ?? []).map((header) => header.split(/: (.*)/, 2))),
    };
    const method = values.request ?? (values.data ? 'POST' : 'GET');
    const { port } = this.#server.address();
    const request = http.request({ host: '127.0.0.1', port, path, method, headers, agent: false });
    const [response] = await once(request.end(values.data), 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    return { text, response, showsHead: values.include };
  }
}
