import { expect } from 'chai';
import { explorer, hal, halForms, siren } from 'express-hypermedia';
import { issueLinks, issues, sendUser, tracker, wrapping } from '../support/tracker.mjs';

const SIREN = { accept: 'application/vnd.siren+json' };
const FORMS = { accept: 'application/prs.hal-forms+json' };
const HTML = { accept: 'text/html' };
const ONE = '/api/issues/1?embed=author.company,labels';

function withFormats({ formats = [hal, halForms, siren, explorer()], ...rest } = {}) {
  const links = { self: 'GetUser', company: { route: 'GetCompany', fields: { id: 'companyId' } }, edit: 'EditUser' };
  const app = tracker({ options: { formats }, ofUser: { links }, ...rest });
  const body = { type: 'object', properties: { name: { type: 'string' } } };
  app.api.patch('/users/:id', { name: 'EditUser', body }, sendUser);
  return app;
}

describe('the formats, with the route option embed', () => {
  it('gives Siren each part as the entity that following its link gives', async () => {
    const { get } = withFormats();
    const { body, headers } = await get('/api/issues/1?embed=author,labels', SIREN);
    const { entities, ...rest } = body;
    const plain = await get('/api/issues/1', SIREN);
    expect([rest, headers['content-type']]).to.eql([plain.body, plain.headers['content-type']]);
    expect(entities[0]).to.eql({ rel: ['author'], ...(await get('/api/users/7', SIREN)).body });
    expect(entities[0].actions[0].fields[0]).to.include({ name: 'name', value: 'Ann' });
    expect(entities.slice(1).map(({ properties }) => properties.label)).to.eql(['4', '9']);
  });

  it('gives HAL-FORMS the templates of a part, also in an object of linksAt', async () => {
    const ofList = { links: { edit: { route: 'EditUser', values: { id: 1 } } } };
    const { get } = withFormats({ ofList });
    const { body } = await get('/api/issues?embed=author', FORMS);
    expect(body.items[0]._embedded.author).to.eql((await get('/api/users/7', FORMS)).body);
  });

  it('falls back to HAL where a format declines', async () => {
    const { get } = withFormats();
    const [declined, plain] = [await get(ONE, FORMS), await get(ONE)];
    expect([declined.text, declined.headers['content-type']]).to.eql([plain.text, plain.headers['content-type']]);
  });

  it('shows the parts in the explorer', async () => {
    const { text, headers } = await withFormats().get('/api/issues?embed=author.company', HTML);
    expect(headers['content-type']).to.match(/^text\/html/);
    expect(text).to.include('Ann').and.include('Acme');
  });

  it("hands a format of one's own the parts as resources, and its error to the error handler", async () => {
    const render = ({ embedded }) => embedded.author.embedded.company.data.name;
    const { get } = withFormats({ formats: [hal, { mediaTypes: ['text/plain'], render }] });
    expect((await get(ONE, { accept: 'text/plain' })).text).to.equal('Acme');
    const failed = await get('/api/issues/1?embed=labels', { accept: 'text/plain' });
    expect(failed.status).to.equal(500);
    expect(failed.body.message).to.include('undefined');
  });

  it('asks for a part as HAL in an api that offers Siren alone', async () => {
    const user = (_req, res) => res.resource({ id: 7, name: 'Ann', companyId: 5 });
    const { body } = await withFormats({ formats: [siren], user }).get(ONE, SIREN);
    expect(body.entities[0].properties.name).to.equal('Ann');
  });

  it('lets the json replacer change each value once', async () => {
    const replacer = (key, value) => (key === 'name' && /Ann/.test(value) ? `${value}!` : value);
    const { get } = withFormats({ setUp: (app) => app.set('json replacer', replacer) });
    for (const headers of [SIREN, HTML]) {
      expect((await get(ONE, headers)).text)
        .to.include('Ann!')
        .and.not.include('Ann!!');
    }
  });

  it("keeps a wrapper's envelope around the format, and has no part where it removed the link", async () => {
    const change = (body, req) => (req.embeddedIn ? body : (delete body._links?.labels, { ok: true, data: body }));
    const { body } = await withFormats({ setUp: (app) => app.use(wrapping(change)) }).get(ONE, SIREN);
    expect(body.ok).to.equal(true);
    expect(body.data.entities.map(({ rel }) => rel[0])).to.eql(['author']);
  });

  it('makes no form of a _links in the data', async () => {
    const note = { _links: { pay: { href: '/api/pay', method: 'POST' } } };
    const { get } = withFormats({
      ofList: { linksAt: undefined, links: { ...issueLinks, edit: 'EditUser' } },
      list: (_req, res) => res.json({ ...issues()[0], note }),
    });
    expect((await get('/api/issues?embed=author', FORMS)).body.note).to.eql(note);
  });
});
