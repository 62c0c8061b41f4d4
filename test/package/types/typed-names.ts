// The command writes the names of this api, and then this file must compile.
import { hateoas, type LinkMap, Router } from 'express-hypermedia';

const widened = { self: 'Product', up: { route: 'Root' } };
const annotated: LinkMap<{ id: number }> = { self: 'Product', up: { route: 'Root', when: ({ id }) => id > 0 } };

export const api = hateoas().get('/', { name: 'Root', links: widened }, () => undefined);

const router = Router({ version: '1.0' }).get('/products/:id', { name: 'Product' }, (req, res) => {
  const row: { id: number; name: string } = { id: 1, name: 'a' };
  req.links.href('Root');
  req.links.href('Root', { q: 'a' });
  req.links.href('Product', { id: 1 });
  req.links.href('Product', { id: new Date(), tenant: 'a', version: '1.0', page: 2 });
  req.links.template('Product');
  res.createdAtRoute('Product', row, row);
  res.resource(row, {
    self: 'Product',
    all: ['Root'],
    next: req.links.to('Root'),
    a: (_row, links) => links.to('Root'),
  });
  res.resource(row, annotated);
  res.resource(row, { self: row.name && 'Product', all: [row.name && 'Root'] });
  // @ts-expect-error: a wrong name
  req.links.href('Prodcut', { id: 1 });
  // @ts-expect-error: a wrong name
  req.links.template('Prodcut');
  // @ts-expect-error: no values
  req.links.to('Product');
  // @ts-expect-error: a missing path value
  req.links.url('Product', { tenant: 'a' });
  // @ts-expect-error: a path value that may be missing
  res.redirectToRoute('Product', { id: undefined });
  // @ts-expect-error: a missing path value
  res.createdAtRoute('Product', {});
  // @ts-expect-error: a wrong name
  res.resource(row, { self: 'Prodcut' });
  // @ts-expect-error: a wrong name
  res.resource(row, { self: [{ route: 'Prodcut' }] });
});
api.use('/v:version/tenants/:tenant', router);

export function neverCalled() {
  const frozen = { self: 'Prodcut' } as const;
  // @ts-expect-error: a wrong name
  api.get('/a', { links: { self: 'Prodcut' } }, () => undefined);
  // @ts-expect-error: a wrong name
  api.get('/b', { links: frozen }, () => undefined);
  api.get(
    '/c',
    {
      linksAt: { 'a.b': { self: 'Product', up: { route: 'Root', visible: (req, row) => req.ip === row.ip } }, widened },
    },
    () => undefined,
  );
  // @ts-expect-error: a wrong name
  api.get('/d', { linksAt: { rows: { self: 'Prodcut' } } }, () => undefined);
  // @ts-expect-error: a wrong name
  api.route('/e').get({ linksAt: { frozen } }, () => undefined);
  // @ts-expect-error: a wrong name
  return { self: { route: 'Prodcut' } } satisfies LinkMap;
}
