// Model classes as an ORM has them: the fields stand behind getters, and toJSON leaves some out.
class Model {
  #row;

  constructor(row) {
    this.#row = row;
    for (const key of Object.keys(row)) Object.defineProperty(this, key, { get: () => this.#row[key] });
  }

  update(fields) {
    Object.assign(this.#row, fields);
  }

  toJSON() {
    const { passwordHash, token, noteId, ...shown } = this.#row;
    return shown;
  }
}

/** A new database, with two users and five notes. */
export function createDatabase() {
  let lastId = 0;
  const insert = (table, fields) => table[table.push(new Model({ _id: `id${++lastId}`, ...fields })) - 1];
  const db = { users: [], notes: [], comments: [], insert };
  const [ann, bo] = ['ann', 'bo b/ö'].map((username, index) =>
    insert(db.users, { username, passwordHash: 'secret', token: `token${index}` }),
  );
  for (const title of ['One', 'Two', 'Three', 'Four', 'Five']) {
    insert(db.notes, { title, author: title < 'P' ? ann : bo });
  }
  insert(db.comments, { noteId: db.notes[0]._id, text: 'Good', author: bo });
  return db;
}
