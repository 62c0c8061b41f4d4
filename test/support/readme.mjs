import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { writeFiles } from './packed.mjs';
import { freePort } from './programs.mjs';

/** The first code block of a page in this language. */
export const blockOf = (page, language) => readFileSync(page, 'utf8').split(`\`\`\`${language}\n`)[1].split('```')[0];

/** Runs the README's example in a project, sends its `curl` request, and compares the answer with the README's. */
export async function expectExampleToWork(folder) {
  writeFiles(folder, { 'app.mjs': blockOf('README.md', 'js') });
  const [, path, name, value, body] = /curl -i \S+:3000(\S+) -H '(.+): (.+)' -d '(.+)'/.exec(
    readFileSync('README.md', 'utf8'),
  );
  const [head, shown] = blockOf('README.md', 'http').split('\n\n');
  const [statusLine, ...headers] = head.split('\n');

  const PORT = await freePort();
  const options = { cwd: folder, env: { ...process.env, PORT }, stdio: ['ignore', 'pipe', 'inherit'] };
  const child = spawn(process.execPath, ['app.mjs'], options);
  const closed = once(child, 'close');
  try {
    await Promise.race([once(child.stdout, 'data'), closed]);
    const origin = `http://127.0.0.1:${PORT}`;
    const response = await fetch(origin + path, { method: 'POST', headers: { [name]: value }, body });
    expect(`HTTP/1.1 ${response.status} ${response.statusText}`).to.equal(statusLine);
    for (const [key, text] of headers.map((line) => line.split(': '))) expect(response.headers.get(key)).to.equal(text);
    expect(await response.text()).to.equal(JSON.stringify(JSON.parse(shown)));
    for (const { href, method } of Object.values(JSON.parse(shown)._links)) {
      const sent = method && { method, headers: { [name]: value }, body };
      expect((await fetch(origin + href, sent)).status, href).to.equal(200);
    }
  } finally {
    child.kill();
    await closed;
  }
}
