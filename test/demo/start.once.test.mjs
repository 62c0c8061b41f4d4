import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import sqlite from 'node-sqlite3-wasm';
import { runCommand } from '../support/command.mjs';
import { scratchFolder, startDemo, walker } from '../support/demo.mjs';

describe('starting the demo', () => {
  it('passes check --strict=all', async () => {
    const { code, stderr } = await runCommand('check', 'demo/api.ts', '--strict=all');
    expect([code, stderr]).to.eql([0, '']);
  });

  it('keeps what was created across a restart', async () => {
    const first = await startDemo({}, ['--import', 'tsx', 'demo/server.ts']); // From its source, as `npm start` does.
    const { follow, walk } = walker(first.url);
    const { links } = await follow((await walk('categories')).links.create, { name: 'Kept' }).finally(first.stop);
    const second = await startDemo({ SHOP_DB: first.SHOP_DB });
    expect((await walker(second.url).follow(links.self).finally(second.stop)).data.name).to.equal('Kept');
  });

  it('leaves alone a file that it cannot read, or that a newer release wrote', async () => {
    const [text, newer] = ['notes.txt', 'newer.sqlite'].map((name) => join(scratchFolder(), name));
    writeFileSync(text, 'These are notes, and no database.\n'.repeat(10));
    const db = new sqlite.Database(newer);
    db.exec('PRAGMA user_version = 99');
    db.close();
    for (const SHOP_DB of [text, newer]) {
      const before = readFileSync(SHOP_DB);
      expect((await startDemo({ SHOP_DB }).catch((error) => error)).message).to.match(/^Can't open .*SHOP_DB.*\n$/);
      expect(readFileSync(SHOP_DB).equals(before)).to.equal(true);
    }
  });
});
