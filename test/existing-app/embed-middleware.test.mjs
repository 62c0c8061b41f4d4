import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import compression from 'compression';
import express from 'express';
import { rateLimit } from 'express-rate-limit';
import session from 'express-session';
import serverless from 'serverless-http';
import { sendUser, tracker } from '../support/tracker.mjs';

const ALL = '/api/issues?embed=author';

const authorsIn = ({ items }, field = 'id') => items.map((item) => item._embedded?.author[field]);

describe('the route option embed, with common middleware', () => {
  it("gives a part the client's session of express-session, and sends no cookie of a part", async () => {
    const setUp = (app) =>
      app
        .use(session({ secret: 'secret', resave: false, saveUninitialized: true }))
        .get('/login', (req, res) => res.json((req.session.user = 'ann')));
    const user = (req, res) =>
      req.session.user ? res.json({ id: 1, companyId: 1, for: req.session.user }) : res.sendStatus(401);
    const { get } = tracker({ setUp, user });
    const anonymous = await get(ALL);
    expect(anonymous.text).not.to.include('_embedded');
    expect(anonymous.headers['set-cookie']).to.have.length(1);

    const cookie = (await get('/login')).headers['set-cookie'][0].split(';')[0];
    expect(authorsIn((await get(ALL, { cookie })).body, 'for')).to.eql(['ann', 'ann', 'ann']);
  });

  it('has compression pack the whole, and no part', async () => {
    const { client } = tracker({ setUp: (app) => app.use(compression({ threshold: 0 })) });
    const { headers, body } = await client.get(ALL).set('accept-encoding', 'gzip');
    expect(headers['content-encoding']).to.equal('gzip');
    expect(authorsIn(body)).to.eql([7, 8, 7]);
  });

  it('counts each part in express-rate-limit, unless that skips req.embeddedIn', async () => {
    const limited = (skip) => tracker({ setUp: (app) => app.use(rateLimit({ limit: 2, skip })) });
    const counted = limited(undefined);
    expect(authorsIn((await counted.get(ALL)).body)).to.eql([7, undefined, 7]);
    expect((await counted.get(ALL)).status).to.equal(429);

    const exempt = limited((req) => req.embeddedIn !== undefined);
    for (let turn = 0; turn < 2; turn++) expect(authorsIn((await exempt.get(ALL)).body)).to.eql([7, 8, 7]);
    expect((await exempt.get(ALL)).status).to.equal(429);
  });

  describe('under serverless-http', () => {
    const event = {
      version: '2.0',
      rawPath: '/api/issues',
      rawQueryString: 'embed=author',
      headers: { host: 'example.com', authorization: 'ann', 'accept-encoding': 'gzip' },
      requestContext: { stage: 'live', http: { method: 'GET', sourceIp: '192.0.2.1' } },
    };

    it("enters at the top app, with the client's headers and address", async () => {
      const user = (req, res) => res.json({ id: 7, companyId: 5, for: `${req.get('authorization')} ${req.ip}` });
      const app = express()
        .use(compression({ threshold: 0 }))
        .use('/api/users/8', (_req, res) => res.sendStatus(403))
        .use('/api', express().use(tracker({ user }).api));
      const { statusCode, body } = await serverless(app)(structuredClone(event), {});
      expect(statusCode).to.equal(200);
      const whole = JSON.parse(gunzipSync(Buffer.from(body, 'base64')));
      expect(authorsIn(whole, 'for')).to.eql(['ann 192.0.2.1', undefined, 'ann 192.0.2.1']);
    });

    it('gives a part the base that the outer request has from its event', async () => {
      const baseUrl = (req) => `/${req.requestContext.stage}`;
      const app = express().use('/api', tracker({ options: { baseUrl }, user: sendUser }).api);
      const { items } = JSON.parse((await serverless(app)(structuredClone(event), {})).body);
      expect(items[0]._embedded.author._links.self.href).to.equal('/live/api/users/7');
    });
  });
});
