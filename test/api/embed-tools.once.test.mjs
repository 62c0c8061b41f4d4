import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, emittedBy, errorOf, serve } from '../support/apps.mjs';
import { expectValidOpenApi } from '../support/openapi.mjs';
import { fits, HAL, JSON_TYPE } from '../support/openapi-documents.mjs';
import { describedTracker } from '../support/tracker.mjs';

describe('api.openapi(), with the route option embed', () => {
  it('lists the parameter with its values, and the 400', async () => {
    const document = describedTracker().openapi({ title: 'Issues' });
    await expectValidOpenApi(document);
    const { parameters, responses } = document.paths['/issues'].get;
    expect(parameters.find(({ name }) => name === 'embed').schema).to.eql({
      type: 'array',
      items: { type: 'string', enum: ['author', 'author.company', 'labels'] },
    });
    expect(responses).to.have.property('400');
    expect(JSON.stringify(document.paths['/users/{id}'])).not.to.include('"embed"');
  });

  for (const [typedLinks, isClosed, isNamed] of [0, 1, 2, 3, 4, 5, 6, 7].map((n) =>
    [n & 1, n & 2, n & 4].map(Boolean),
  )) {
    it(`types each part by its target: ${JSON.stringify({ typedLinks, isClosed, isNamed })}`, async () => {
      const api = describedTracker({ isClosed, isNamed });
      const document = api.openapi({ title: 'Issues', typedLinks });
      for (const [path, type, pick] of [
        ['/issues', JSON_TYPE, (body) => body.items[0]],
        ['/issues/{id}', JSON_TYPE, (body) => body],
        ['/page', HAL, (body) => body._embedded.issues[0]],
      ]) {
        const { schema } = document.paths[path].get.responses[200].content[type];
        const { body } = await serve(api).raw(`/api${path.replace('{id}', '1')}?embed=author.company,labels`);
        expect(fits(document, schema, body), path).to.equal(true);
        const [wrongName, wrongLabel] = [structuredClone(body), structuredClone(body)];
        pick(wrongName)._embedded.author._embedded.company.name = 5;
        pick(wrongLabel)._embedded.labels[0].label = 5;
        for (const wrong of [wrongName, wrongLabel]) expect(fits(document, schema, wrong), path).to.equal(false);
      }
    });
  }

  it('leaves the shared components as they are without it', () => {
    const { schemas } = describedTracker().openapi({ title: 'Issues', typedLinks: true }).components;
    expect(Object.keys(schemas).filter((name) => /^(Issue|User)/.test(name))).to.have.members([
      'IssueWithLinks',
      'UserWithLinks',
    ]);
    expect(JSON.stringify(schemas.IssueWithLinks)).not.to.include('_embedded');
  });
});

describe('api.verify(), with the route option embed', () => {
  function apiWith(options, handler = echo) {
    return hateoas()
      .get('/a', options, handler)
      .get('/b', { name: 'B', links: { company: 'C' } }, echo)
      .get('/c', { name: 'C' }, echo)
      .delete('/b', { name: 'RemoveB' }, echo);
  }

  for (const [options, words] of [
    [{ links: { author: 'B' }, embed: ['autor'] }, 'Did you mean "author"?'],
    [{ linksAt: { items: { author: 'B' } }, embed: ['author.firm'] }, '"author.firm", but no link map of "B"'],
    [{ links: { remove: 'RemoveB' }, embed: ['remove'] }, 'no link to a GET route'],
    [{ links: { help: { href: '/b' } }, embed: ['help'] }, 'no link to a GET route'],
  ]) {
    it(`gives advice for ${options.embed}`, async () => {
      const emitted = await emittedBy(() => apiWith(options).verify({ strict: true }));
      expect(emitted.map(({ code }) => code)).to.eql(['OPTION_UNUSED']);
      expect(emitted[0].message).to.include(words).and.include('GET /a');
      errorOf(() => apiWith(options).verify({ strict: 'all' }), 'CHECK_FAILED');
    });
  }

  it('gives none where the link is there, or may come from elsewhere', () => {
    const verify = (...args) => apiWith(...args).verify({ strict: 'all' });
    verify({ links: { author: 'B', any: () => undefined }, embed: ['author.company.more', 'any.more'] });
    verify({ links: {}, paging: () => undefined, embed: ['next'] });
    verify({ embed: ['author'] });
    verify({ links: { self: 'B' }, embed: ['author'] }, (_req, res) => res.resource({}, { author: 'B' }));
  });

  it('gives advice for embedding on an api where no route has embed', async () => {
    const [{ message }] = await emittedBy(() => hateoas({ embedding: { max: 5 } }).verify());
    expect(message).to.include('"embedding"');
  });
});
