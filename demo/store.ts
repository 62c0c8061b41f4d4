import { join } from 'node:path';
import { Database, type SQLiteValue } from 'node-sqlite3-wasm';
import { seed } from './seed';

export interface Category {
  id: number;
  name: string;
  description: string;
  productCount: number;
}

export interface Product {
  id: number;
  name: string;
  /** In cents. */
  price: number;
  inStock: boolean;
  categoryId: number;
  /** It starts at 1, and each change adds 1. */
  revision: number;
}

type ProductInput = Omit<Product, 'id' | 'revision'>;

export type Status = 'pending' | 'paid' | 'shipped' | 'cancelled';

export interface Order {
  id: number;
  /** `null` once the product is deleted. */
  productId: number | null;
  productName: string;
  quantity: number;
  total: number;
  status: Status;
}

export interface Paging {
  page: number;
  size: number;
}

export const file = process.env.SHOP_DB ?? join(__dirname, 'shop.sqlite');

/** Each step takes the file from its index to the next `user_version`. A released step is never edited. */
const MIGRATIONS: ((db: Database) => void)[] = [
  (db) => {
    db.exec(`
      CREATE TABLE categories (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, description TEXT NOT NULL);
      CREATE TABLE products (
        id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, price INTEGER NOT NULL, inStock INTEGER NOT NULL,
        categoryId INTEGER NOT NULL REFERENCES categories);
      CREATE TABLE orders (
        id INTEGER PRIMARY KEY AUTOINCREMENT, productId INTEGER REFERENCES products ON DELETE SET NULL,
        productName TEXT NOT NULL, quantity INTEGER NOT NULL, total INTEGER NOT NULL, status TEXT NOT NULL)`);
    seed(db);
  },
  (db) => db.exec('ALTER TABLE products ADD COLUMN revision INTEGER NOT NULL DEFAULT 1'),
];

let opened: Database | undefined;

/** The database. The first call creates and seeds the file if it is not there, and upgrades an older one. */
export function open(): Database {
  if (opened) return opened;
  const db = new Database(file);
  try {
    db.exec('PRAGMA busy_timeout = 3000; PRAGMA foreign_keys = ON; BEGIN IMMEDIATE');
    const version = Number(db.get('PRAGMA user_version')!.user_version);
    if (version > MIGRATIONS.length) {
      throw new Error(`a newer release wrote it in format ${version}, and this one reads up to ${MIGRATIONS.length}`);
    }
    for (const migrate of MIGRATIONS.slice(version)) migrate(db);
    db.exec(`PRAGMA user_version = ${MIGRATIONS.length}; COMMIT`);
  } catch (error) {
    db.close();
    throw error;
  }
  return (opened = db);
}

const all = <Row>(sql: string, ...values: SQLiteValue[]): Row[] => open().all(sql, values) as Row[];
const insert = (sql: string, ...values: SQLiteValue[]): number => Number(open().run(sql, values).lastInsertRowid);
const change = (sql: string, ...values: SQLiteValue[]): boolean => open().run(sql, values).changes > 0;

function pageOf<Row>(from: string, { page, size }: Paging, ...values: SQLiteValue[]): { rows: Row[]; total: number } {
  return {
    rows: all(`SELECT * ${from} ORDER BY id LIMIT ? OFFSET ?`, ...values, size, (page - 1) * size),
    total: all<{ total: number }>(`SELECT count(*) AS total ${from}`, ...values)[0]!.total,
  };
}

const CATEGORIES =
  'SELECT *, (SELECT count(*) FROM products WHERE categoryId = c.id) AS productCount FROM categories c';

export const categories = {
  all: (): Category[] => all(`${CATEGORIES} ORDER BY id`),
  find: (id: number): Category | undefined => all<Category>(`${CATEGORIES} WHERE id = ?`, id)[0],
  add: (name: string, description = ''): number =>
    insert('INSERT INTO categories (name, description) VALUES (?, ?)', name, description),
  update: (id: number, name: string, description?: string): boolean =>
    change(
      'UPDATE categories SET name = ?, description = coalesce(?, description) WHERE id = ?',
      name,
      description ?? null,
      id,
    ),
  /** False if it still has products. */
  remove: (id: number): boolean =>
    change('DELETE FROM categories WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM products WHERE categoryId = ?1)', id),
};

// SQLite has no booleans.
const asProduct = (row: Product): Product => ({ ...row, inStock: Boolean(row.inStock) });

// The write itself compares the revision, since a check before it would let two writers through. NULL matches any.
const AT_REVISION = 'id = ? AND coalesce(CAST(revision AS TEXT) = ?, TRUE)';

export const products = {
  search({ q = '', category, ...paging }: Paging & { q?: string; category?: number }): {
    rows: Product[];
    total: number;
  } {
    const from = 'FROM products WHERE instr(lower(name), lower(?)) AND categoryId = coalesce(?, categoryId)';
    const { rows, total } = pageOf<Product>(from, paging, q, category ?? null);
    return { rows: rows.map(asProduct), total };
  },
  find: (id: number): Product | undefined => all<Product>('SELECT * FROM products WHERE id = ?', id).map(asProduct)[0],
  add: ({ name, price, inStock, categoryId }: ProductInput): number =>
    insert(
      'INSERT INTO products (name, price, inStock, categoryId) VALUES (?, ?, ?, ?)',
      name,
      price,
      +inStock,
      categoryId,
    ),
  /** False if there is no such product, or it has another revision than the one given. So is `remove`. */
  update: (id: number, { name, price, inStock, categoryId }: ProductInput, revision?: string): boolean =>
    change(
      `UPDATE products SET name = ?, price = ?, inStock = ?, categoryId = ?, revision = revision + 1 WHERE ${AT_REVISION}`,
      name,
      price,
      +inStock,
      categoryId,
      id,
      revision ?? null,
    ),
  remove: (id: number, revision?: string): boolean =>
    change(`DELETE FROM products WHERE ${AT_REVISION}`, id, revision ?? null),
};

export const orders = {
  list: (paging: Paging): { rows: Order[]; total: number } => pageOf('FROM orders', paging),
  find: (id: number): Order | undefined => all<Order>('SELECT * FROM orders WHERE id = ?', id)[0],
  add: ({ id, name, price }: Product, quantity: number): number =>
    insert(
      "INSERT INTO orders (productId, productName, quantity, total, status) VALUES (?, ?, ?, ?, 'pending')",
      ...[id, name, quantity, price * quantity],
    ),
  /** False if the order is not in the state `from`. One statement, so two processes can't both move it. */
  move: (id: number, from: Status, to: Status): boolean =>
    change('UPDATE orders SET status = ? WHERE id = ? AND status = ?', to, id, from),
};
