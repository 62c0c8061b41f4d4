// An api with each kind of path value. `files.loose.txt` and `files.strict.txt` are what the command writes for it.
import { hateoas, Router } from 'express-hypermedia';
import { z } from 'zod';

const send = (_req, res) => res.end();
const files = Router({ version: '1.0' })
  .get('/', { name: 'files.list', query: { type: 'object', properties: { size: { enum: [10, 20] } } } }, send)
  .get('/raw/*path', { name: 'Raw' }, send)
  .get('/days/:day', { name: 'Day', params: { day: z.string().transform((text) => new Date(text)) } }, send)
  .get('/:id{/:part}', { name: 'File', params: { id: 'int', part: /[a-z]+/ } }, send);

export const api = hateoas()
  .get('/', { name: 'Root', links: { self: 'Root' }, embed: ['self'], response: { 200: { type: 'object' } } }, send)
  .use('/v:version/users/:user/files', files);
