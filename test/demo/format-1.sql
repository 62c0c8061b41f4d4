-- A dump of a file that the demo of release 273a2b5 wrote: its seed, and then some requests. It is never edited.
CREATE TABLE categories (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, description TEXT NOT NULL);
INSERT INTO categories VALUES
  (1, 'Tea', 'Loose leaves'),
  (2, 'Coffee', 'Whole beans'),
  (3, 'Kitchen', 'Things to brew with'),
  (4, 'Cocoa', 'Crème 🍫');
CREATE TABLE products (
        id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, price INTEGER NOT NULL, inStock INTEGER NOT NULL,
        categoryId INTEGER NOT NULL REFERENCES categories);
INSERT INTO products VALUES
  (1, 'Assam', 600, 1, 1),
  (2, 'Darjeeling', 850, 1, 1),
  (3, 'Earl Grey', 800, 1, 1),
  (4, 'Genmaicha', 800, 1, 1),
  (5, 'Jasmine', 700, 1, 1),
  (6, 'Lapsang', 700, 1, 1),
  (7, 'Matcha', 650, 1, 1),
  (8, 'Oolong', 650, 1, 1),
  (9, 'Pu-erh', 650, 1, 1),
  (10, 'Sencha', 650, 1, 1),
  (11, 'Brazil Santos', 1000, 1, 2),
  (12, 'Colombia Huila', 1050, 1, 2),
  (13, 'Decaf blend', 900, 1, 2),
  (14, 'Espresso blend', 1050, 1, 2),
  (15, 'Ethiopia Sidamo', 1100, 1, 2),
  (16, 'Kenya AA', 750, 1, 2),
  (17, 'Sumatra', 700, 1, 2),
  (18, 'Coffee grinder', 1050, 1, 3),
  (19, 'French press', 950, 1, 3),
  (20, 'Kettle', 650, 1, 3),
  (21, 'Mug', 500, 1, 3),
  (22, 'Tea strainer', 950, 1, 3),
  (23, 'Teapot', 650, 1, 3),
  (24, 'O''Dark', 1, 0, 4);
CREATE TABLE orders (
        id INTEGER PRIMARY KEY AUTOINCREMENT, productId INTEGER REFERENCES products ON DELETE SET NULL,
        productName TEXT NOT NULL, quantity INTEGER NOT NULL, total INTEGER NOT NULL, status TEXT NOT NULL);
INSERT INTO orders VALUES
  (1, 1, 'Assam', 2, 1200, 'pending'),
  (2, 2, 'Darjeeling', 2, 1700, 'paid'),
  (3, NULL, 'Gone', 3, 2100, 'shipped');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES ('categories', 4), ('products', 25), ('orders', 3);
PRAGMA user_version = 1;
