import { Router } from 'express';
import { createNote, getNote, getUser, listComments, listNotes, updateNote } from './controllers.mjs';
import { auth, validate } from './middleware.mjs';

export const api = Router();

api.get('/notes', auth, listNotes);
api.post('/notes', auth, validate('title'), createNote);
api.get('/notes/:noteId', auth, getNote);
api.patch('/notes/:noteId', auth, validate('title'), updateNote);
api.get('/notes/:noteId/comments', auth, listComments);
api.get('/users/:username', auth, getUser);
