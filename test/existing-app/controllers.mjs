// These know nothing of links.
import { ApiError } from './middleware.mjs';

function find(req, table, test) {
  const row = req.app.locals.db[table].find(test);
  if (!row) throw new ApiError(404, 'Not found');
  return row;
}

const noteOf = (req) => find(req, 'notes', ({ _id }) => _id === req.params.noteId);

export function listNotes(req, res) {
  const { notes } = req.app.locals.db;
  const [page, limit] = [Number(req.query.page ?? 1), Number(req.query.limit ?? 2)];
  res.send({ results: notes.slice((page - 1) * limit, page * limit), page, limit, total: notes.length });
}

export function createNote(req, res) {
  const { db } = req.app.locals;
  res.status(201).json({ note: db.insert(db.notes, { title: req.body.title, author: req.user }) });
}

export function getNote(req, res) {
  res.json({ note: noteOf(req) });
}

export function updateNote(req, res) {
  const note = noteOf(req);
  if (note.author !== req.user) throw new ApiError(403, 'Not yours');
  note.update({ title: req.body.title });
  res.json({ note });
}

export function listComments(req, res) {
  res.json({ comments: req.app.locals.db.comments.filter(({ noteId }) => noteId === noteOf(req)._id) });
}

export function getUser(req, res) {
  res.json({ user: find(req, 'users', ({ username }) => username === req.params.username) });
}
