import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import sqlite from 'node-sqlite3-wasm';
import { scratchFolder, startDemo, walker } from '../support/demo.mjs';

function withFile(file, use) {
  const db = new sqlite.Database(file);
  try {
    return use(db);
  } finally {
    db.close();
  }
}

function fileOf(sql) {
  const file = join(scratchFolder(), 'shop.sqlite');
  withFile(file, (db) => db.exec(sql));
  return file;
}

const contentOf = (db) => ({
  format: db.get('PRAGMA user_version').user_version,
  ...Object.fromEntries(
    ['categories', 'products', 'orders', 'sqlite_sequence'].map((table) => [table, db.all(`SELECT * FROM ${table}`)]),
  ),
});

describe("the demo's database", () => {
  it('goes from format 1 to 2 with each row, and is upgraded only once', async () => {
    const SHOP_DB = fileOf(readFileSync('test/demo/format-1.sql', 'utf8'));
    const old = withFile(SHOP_DB, contentOf);
    expect([old.format, old.products.length]).to.eql([1, 24]);

    const first = await startDemo({ SHOP_DB });
    try {
      const products = old.products.map((row) => ({ ...row, revision: 1 }));
      expect(withFile(SHOP_DB, contentOf)).to.eql({ ...old, format: 2, products });
      const { follow } = walker(first.url);
      const { data, links } = await follow({ href: '/api/products/24' });
      expect(data).to.include({ name: "O'Dark", inStock: false, revision: 1 });
      expect((await follow(links.update, { ...data, price: 2 })).status).to.equal(200);
    } finally {
      await first.stop();
    }

    const second = await startDemo({ SHOP_DB });
    const { data } = await walker(second.url).follow({ href: '/api/products/24' }).finally(second.stop);
    expect(data).to.include({ price: 2, revision: 2 });
  });

  it('is refused in the next format, which the message names', async () => {
    const SHOP_DB = fileOf('PRAGMA user_version = 3');
    const { code, message } = await startDemo({ SHOP_DB }).catch((error) => error);
    expect(code).to.equal(1);
    expect(message).to.include('a newer release wrote it in format 3, and this one reads up to 2');
  });
});
