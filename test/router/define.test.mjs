import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import { answer, clientOf } from '../support/apps.mjs';

describe('router.define()', () => {
  it('names a route that something else serves, and enforces nothing', async () => {
    const api = hateoas().define('Report', '/reports/:id', { params: { id: 'int' }, method: 'post', title: 'Make' });
    const app = express().use('/api', api);
    app.post(
      '/api/reports/:id',
      answer((req) => req.links.to('Report', { id: 2 })),
    );
    const { body } = await clientOf(app).post('/api/reports/not-an-int');
    expect(body.result).to.eql({ href: '/api/reports/2', method: 'POST', title: 'Make' });
  });
});
