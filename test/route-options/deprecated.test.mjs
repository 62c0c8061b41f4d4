import { expect } from 'chai';
import { explorer, hal, hateoas } from 'express-hypermedia';
import { echo, errorOf, serve } from '../support/apps.mjs';

const deprecated = { since: '2026-06-01', sunset: '2027-06-01', link: 'https://example.com/old' };
const HEADERS = { deprecation: '@1780272000', sunset: 'Tue, 01 Jun 2027 00:00:00 GMT' };

describe('a route with the option deprecated', () => {
  it('has the headers, and marks links, the explorer and OpenAPI, in an api with no versions too', async () => {
    const api = hateoas({ formats: [hal, explorer()] })
      .get('/old', { name: 'Old', deprecated }, (_req, res) => res.resource({}))
      .get('/new', { name: 'New' }, echo)
      .define('Export', '/export', { deprecated });
    const { headers } = await serve(api).raw('/api/old');
    expect(headers).to.include({ ...HEADERS, link: '<https://example.com/old>; rel="deprecation"' });
    expect((await serve(api).raw('/api/new')).headers).to.not.have.any.keys('deprecation', 'sunset', 'link');
    expect(['Old', 'New', 'Export'].map((name) => api.links().to(name).deprecation)).to.eql([
      deprecated.link,
      undefined,
      deprecated.link,
    ]);
    expect((await serve(api).get('/api/old').accept('text/html')).text).to.include('Deprecated</strong>');
    expect(Object.values(api.openapi({ title: 'a' }).paths).map(({ get }) => get.deprecated)).to.eql([
      true,
      undefined,
      true,
    ]);
  });

  it("wins over its version's deprecation, and its successor is another route", async () => {
    const versioning = { versions: ['2'], deprecated: { 1: { since: '2020-01-01', sunset: '2021-01-01' } } };
    const api = hateoas({ version: '1+', versioning })
      .get('/v:version/old/:id', { name: 'Item', deprecated: { since: deprecated.since } }, echo)
      .get('/v:version/new/:id', { name: 'Item', version: '3+' }, echo);
    const { headers } = await serve(api).raw('/api/v1/old/7');
    expect(headers).to.include({ deprecation: HEADERS.deprecation, link: '</api/v3/new/7>; rel="successor-version"' });
    expect(headers).to.not.have.property('sunset');
  });

  it('gives no headers to the route that a request goes on to', async () => {
    const api = hateoas()
      .get('/a', { deprecated }, (_req, _res, next) => next())
      .get('/a', echo);
    expect((await serve(api).raw('/api/a')).headers).to.not.have.property('deprecation');
  });

  for (const bad of [true, {}, { since: '2026-02-30' }, { since: '2026-06-01', sunset: '2026-01-01' }]) {
    it(`is refused with ${JSON.stringify(bad)}`, () => {
      const { message } = errorOf(() => hateoas().get('/a', { deprecated: bad }, echo), 'INVALID_OPTION');
      expect(message).to.include('deprecated.test.mjs:');
    });
  }
});
