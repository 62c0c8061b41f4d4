import type { Database } from 'node-sqlite3-wasm';

const STOCK = {
  Tea: ['Loose leaves', 'Assam, Darjeeling, Earl Grey, Genmaicha, Jasmine, Lapsang, Matcha, Oolong, Pu-erh, Sencha'],
  Coffee: [
    'Whole beans',
    'Brazil Santos, Colombia Huila, Decaf blend, Espresso blend, Ethiopia Sidamo, Kenya AA, Sumatra',
  ],
  Kitchen: ['Things to brew with', 'Coffee grinder, French press, Kettle, Mug, Tea strainer, Teapot'],
} as const;

/** Fills a new shop: 3 categories, 23 products and 2 orders. */
export function seed(db: Database): void {
  for (const [category, [description, names]] of Object.entries(STOCK)) {
    const { lastInsertRowid } = db.run('INSERT INTO categories (name, description) VALUES (?, ?)', [
      category,
      description,
    ]);
    for (const name of names.split(', ')) {
      const values = [name, 350 + name.length * 50, lastInsertRowid];
      db.run('INSERT INTO products (name, price, inStock, categoryId) VALUES (?, ?, 1, ?)', values);
    }
  }
  db.exec(`
    INSERT INTO orders (productId, productName, quantity, total, status)
    SELECT id, name, 2, price * 2, iif(id = 1, 'pending', 'paid') FROM products WHERE id <= 2`);
}
