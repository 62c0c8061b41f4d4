import http from 'node:http';
import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import { answer, clientOf, echo, serve } from '../support/apps.mjs';

const says = (text) => (_req, res) => res.json(text);

describe('an existing app', () => {
  it('gets the version from the path of a route that it serves itself', async () => {
    const api = hateoas().define('Report', '/v:version/report', { version: ['1', '2'] });
    const show = answer((req) => [req.apiVersion, req.links.href('Report')]);
    const app = express().use('/api', api).get('/api/v:version/report', show);
    expect((await clientOf(app).get('/api/v2/report')).body.result).to.eql(['2.0', '/api/v2/report']);
  });

  it("gets the parameters of the api's own mount under mergeParams", async () => {
    const api = hateoas({ mergeParams: true }).get('/:id', echo);
    expect((await serve(api, { at: '/:tenant' }).get('/acme/1')).body.params).to.eql({ tenant: 'acme', id: '1' });
  });

  it("keeps the version's headers beside those given to res.writeHead", async () => {
    const api = hateoas().get('/', { version: '1' }, (_req, res) => res.writeHead(200, { Vary: 'Origin' }).end());
    expect((await serve(api).get('/api')).headers.vary).to.equal('Origin, api-version, Accept, Content-Type');
  });

  it('keeps the headers given to res.writeHead, in each form that Node takes', async () => {
    const forms = [
      { 'X-A': ['1', '2'] },
      ['X-A', '1', 'x-a', '2'],
      [
        ['X-A', '1'],
        ['X-A', '2'],
      ],
    ];
    for (const args of forms.flatMap((headers) => [
      [headers],
      [undefined, headers],
      [null, headers],
      ['Fine', headers],
    ])) {
      const api = hateoas().get('/', { version: '1' }, (_req, res) =>
        res
          .set('X-A', '0')
          .writeHead(202, ...args)
          .end(),
      );
      const { status, headers, res } = await serve(api).get('/api');
      expect([status, headers['x-a'], headers['api-supported-versions']]).to.eql([202, '1, 2', '1.0']);
      expect(res.statusMessage).to.equal(args[0] === 'Fine' ? 'Fine' : 'Accepted');
    }
  });

  it("does not get one route's links on another's body when it dispatches again", async () => {
    const api = hateoas().get('/plain', (_req, res) => res.json({}));
    api.get('/old', { name: 'Old', links: { self: 'Old' } }, (req, res, next) => {
      req.url = '/plain';
      api.handle(req, res, next);
    });
    expect((await serve(api).get('/api/old')).body).to.eql({});
  });

  it("is never refused on a neutral route for a version that a link map's function lacks", async () => {
    const codes = [];
    const api = hateoas({ onWarning: ({ code }) => codes.push(code) });
    api.get('/old', { name: 'Old', version: ['1', '2'] }, echo).get('/new', { version: '3' }, echo);
    api.get('/', { links: { old: (_data, { to }) => to('Old') } }, (_req, res) => res.json({}));
    expect([(await serve(api).get('/api?api-version=3')).body, codes]).to.eql([{ _links: {} }, ['UNKNOWN_VERSION']]);
  });
});

describe('the package', () => {
  it('changes no prototype of Express or Node', async () => {
    const prototypes = [express.request, express.response, express.Route.prototype, http.ServerResponse.prototype];
    await serve(hateoas().get('/', { links: {} }, says({}))).get('/api');
    for (const prototype of prototypes) expect(prototype).to.not.have.any.keys('valid', 'resource', 'createdAtRoute');
    expect(() => express.Router().get('/', {}, echo)).to.throw();
  });
});
