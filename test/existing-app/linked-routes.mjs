import { hateoas } from 'express-hypermedia';
import { createNote, getNote, getUser, listComments, listNotes, updateNote } from './controllers.mjs';
import { auth, validate } from './middleware.mjs';

const fields = { noteId: '_id' };
const note = {
  self: { route: 'GetNote', fields },
  comments: { route: 'ListComments', fields },
  author: { route: 'GetUser', fields: { username: 'author.username' } },
  edit: { route: 'UpdateNote', fields, visible: (req, { author }) => !!req.user && author._id === req.user._id },
};
const user = { self: 'GetUser' };
const ofList = {
  links: { create: 'CreateNote' },
  linksAt: { results: note },
  paging: ({ page, limit, total }, req) => req.links.page({ page, size: limit, total }, { size: 'limit' }),
};
const ofComments = { comments: { note: { route: 'GetNote', inherit: ['noteId'] } }, 'comments.author': user };

export const api = hateoas({ jsonLinks: false }); // Leave the option out to give every client the links.

api.get('/notes', { name: 'ListNotes', ...ofList }, auth, listNotes);
api.post('/notes', { name: 'CreateNote', linksAt: { note } }, auth, validate('title'), createNote);
api.get('/notes/:noteId', { name: 'GetNote', linksAt: { note } }, auth, getNote);
api.patch('/notes/:noteId', { name: 'UpdateNote', linksAt: { note } }, auth, validate('title'), updateNote);
api.get('/notes/:noteId/comments', { name: 'ListComments', linksAt: ofComments }, auth, listComments);
api.get('/users/:username', { name: 'GetUser', linksAt: { user } }, auth, getUser);

api.verify();
