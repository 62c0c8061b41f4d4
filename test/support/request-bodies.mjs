import { hateoas } from 'express-hypermedia';
import { serve } from './apps.mjs';

export const string = { type: 'string' };
export const closed = (properties) => ({ type: 'object', properties, additionalProperties: false });
export const both = (req, res) => res.json({ valid: req.valid.body, sent: req.body });
export const put = (options, sent) =>
  serve(hateoas().put('/', options, both))
    .put('/api')
    .send(sent);
