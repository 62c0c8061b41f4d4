import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { z } from 'zod';
import { echo } from '../support/apps.mjs';

const links = { self: 'GetTea' };
const tea = z.object({ id: z.int(), cups: z.array(z.object({ id: z.int() })) });
const create = (_req, res) => res.createdAtRoute('GetTea', { id: 1 }, { id: 1, cups: [] });

/** What `verify()` says of a creating route with these options, beside a target with those. */
function adviceOn(options, handler = create, ofTarget = { links }) {
  const api = hateoas()
    .get('/teas/:id', { name: 'GetTea', response: { 200: tea }, ...ofTarget }, echo)
    .post('/teas', { response: { 201: tea }, ...options }, handler);
  try {
    api.verify({ strict: 'all' });
    return '';
  } catch (error) {
    return error.message;
  }
}

describe('the advice on the response of createdAtRoute', () => {
  it('names the target, and the options that would describe its links', () => {
    expect(adviceOn({})).to.match(/POST \/teas.*createdAtRoute sends the links of "GetTea".* 201 .*the same "links"\./);
    const both = { links, linksAt: { cups: links } };
    expect(adviceOn({}, create, both)).to.include('the same "links" and "linksAt".');
    expect(adviceOn({ links }, create, both)).to.include('the same "linksAt".');
    expect(adviceOn(both, create, both)).to.equal('');
  });

  it('is given for acceptedAtRoute too', () => {
    const accept = (_req, res) => res.acceptedAtRoute('GetTea', { id: 1 }, { id: 1, cups: [] });
    expect(adviceOn({ response: { 202: tea } }, accept)).to.match(/acceptedAtRoute .* 202 /);
  });

  const plain = (_req, res) => {
    // res.createdAtRoute('GetTea', { id: 1 }, tea);
    res.status(201).json({ id: 1, cups: [], hint: "res.createdAtRoute('GetTea', tea)" });
  };
  for (const [kind, ...given] of [
    ['has the links', { links }],
    ['sends no body', { response: { 201: null } }],
    ['does not describe its 201', { response: { 409: null } }],
    ['describes _links in its schema', { response: { 201: tea.extend({ _links: z.object({}) }) } }],
    ['is not in the document', { openapi: false }],
    ['sends the same schema without links', {}, plain],
    ['has a target with no links', {}, create, {}],
  ]) {
    it(`is not given for a route that ${kind}`, () => expect(adviceOn(...given)).to.equal(''));
  }
});
