import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { answer, expectProblem, serve } from '../support/apps.mjs';
import { HOUR, hrefOf, lifeOf, signingApi, stopClock } from '../support/signing.mjs';

describe('embed with signed', () => {
  const moveTo = stopClock();

  function receipts() {
    const api = signingApi();
    const send = (req, res) => res.json({ id: 1, query: req.valid.query });
    const embed = ['order.customer', 'file'];
    const links = { order: 'Order', file: { route: 'File', visible: (req) => !req.get('stranger') } };
    const paging = (_body, req) => req.links.cursor({ next: 'b' });
    api.get('/receipts/:id', { name: 'Receipt', signed: HOUR, embed, links, paging, query: { type: 'object' } }, send);
    api.get('/open/:id', { embed, links }, send);
    api.get('/orders/:id', { name: 'Order', links: { customer: 'Customer', file: 'File' } }, send);
    api.get('/customers/:id', { name: 'Customer', links: { file: { route: 'File', expiresIn: Infinity } } }, send);
    api.get('/files/:id', { name: 'File', signed: HOUR, links: { self: 'File' } }, send);
    return { api, client: serve(api), href: hrefOf(api, 'Receipt', { id: 1 }, { expiresIn: 60 }) };
  }

  it('lets a client add embed to a link, only where the route has that option', async () => {
    const { api, client, href } = receipts();
    for (const added of ['embed=order', 'embed[]=order', 'embed=order&embed=']) {
      const { body } = await client.get(`${href}&${added}`).expect(200);
      expect([body.query, body._embedded.order.id]).to.eql([{}, 1]);
      await client.get(body._links.next.href).expect(200);
    }
    expectProblem(await client.get(`${hrefOf(api, 'File', { id: 1 })}&embed=order`), 403, 'InvalidSignature');
  });

  it('checks the signature before the relations', async () => {
    const { client, href } = receipts();
    expectProblem(await client.get('/api/receipts/1?embed=other'), 403, 'InvalidSignature');
    expectProblem(await client.get(`${href}&embed=other`), 400, 'InvalidQuery');
  });

  it("holds the request's limit in its parts, at any depth", async () => {
    const { client, href } = receipts();
    const livesIn = ({
      body: {
        _embedded: { order, file },
      },
    }) => [order._links.file, order._embedded.customer._links.file, file._links.self].map(lifeOf);
    moveTo(10);
    expect(livesIn(await client.get(`${href}&embed=order.customer,file`))).to.eql([60, 60, 60]);
    expect(livesIn(await client.get('/api/open/1?embed=order.customer,file'))).to.eql([3610, Infinity, 3610]);
  });

  it('embeds no signed part whose link is hidden', async () => {
    const { text } = await receipts().client.get('/api/open/1?embed=file').set('stranger', '1').expect(200);
    expect(JSON.parse(text)).to.eql({ id: 1, _links: { order: { href: '/api/orders/1' } } });
  });
});

describe('embed with revision', () => {
  it("tags the whole with the outer revision, so that a part's change is no 304 and a write still works", async () => {
    const grower = { id: 2, rev: 8 };
    const api = hateoas();
    const links = { grower: { route: 'Grower', fields: { id: 'growerId' } } };
    api.get('/tea', { revision: 'rev', embed: ['grower'], links }, (_req, res) => res.json({ rev: 3, growerId: 2 }));
    api.get('/growers/:id', { name: 'Grower', revision: 'rev' }, (_req, res) => res.json(grower));
    api.put(
      '/tea',
      { ifMatch: 'required' },
      answer(({ valid }) => valid.revision),
    );
    const client = serve(api);
    const whole = (tag) => client.get('/api/tea?embed=grower').set('If-None-Match', tag);

    const bare = (await client.get('/api/tea')).headers.etag;
    const first = (await whole(bare).expect(200)).headers.etag;
    await whole(first).expect(304);
    await client.head('/api/tea?embed=grower').expect('ETag', first);
    grower.rev++;
    const { headers, body } = await whole(first).expect(200);
    expect(body._embedded.grower.rev).to.equal(9);
    for (const tag of [bare, first, headers.etag]) {
      await client.put('/api/tea').set('If-Match', tag).expect({ result: '3' });
    }
  });
});
