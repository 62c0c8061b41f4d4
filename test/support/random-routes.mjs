// Apps whose mounts, versions, routes and link maps are drawn at random.
import { hateoas, Router } from 'express-hypermedia';
import fc from 'fast-check';
import { echo, serve } from './apps.mjs';
import { text } from './random.mjs';

export const NAMES = ['Root', 'Row', 'Edit', 'Pair', 'Int', 'Late', 'Guarded', 'Outer'];

/** An object that has any of these members. */
export const someOf = (members, requiredKeys = []) => fc.record(members, { requiredKeys, noNullPrototype: true });

const entry = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom(...NAMES, { route: 'Pair', fields: { other: 'id' } }) },
  fc.constantFrom(
    ['Row', 'Edit'],
    [],
    null,
    (data, links) => links.to('Row', data),
    (data) => data.other && [{ href: String(data.other) }],
  ),
  {
    weight: 2,
    arbitrary: someOf(
      {
        route: fc.constantFrom('Row', 'Edit', 'Guarded', 'Outer'),
        title: text,
        fragment: text,
        values: fc.record({ q: text }),
        when: fc.constant((data) => data.id),
      },
      ['route'],
    ).chain((usual) =>
      fc
        .constantFrom(
          {},
          { fields: { x: 'other' } },
          { each: 'items' },
          { revision: 'id' },
          { each: 'items', revision: 'id' },
          { visible: (_req, data) => data.other === undefined },
        )
        .map((rare) => ({ ...usual, ...rare })),
    ),
  },
  fc.record({ href: text }),
);

export const linkMap = fc
  .array(fc.tuple(fc.oneof(fc.constantFrom('self', '1', '__proto__'), text), entry), { maxLength: 4 })
  .map(Object.fromEntries);

const ofTarget = someOf({
  title: fc.constant('"\\'),
  deprecated: fc.constant({ since: '2026-01-01', link: 'https://a.example/"' }),
  allow: fc.constant((_req, { id }) => id !== '3'),
});

/** Each mount is a pattern, and what the request has in its place. */
export const routes = fc.record({
  baseUrl: fc.constantFrom('', '', '/"<', 'https://a.example/é', 'https://a.example'),
  at: fc.constantFrom(['', ''], ['/:mount', '/"\\']),
  mounts: fc.subarray([
    ['/fixed', '/fixed'],
    ['/:tenant', '/t"'],
    ['/v:version', '/v2'],
  ]),
  version: fc.constantFrom('2', '2+', ['1', '2'], undefined),
  namedIn: fc.constantFrom('nothing', 'query', 'header'),
  accept: fc.constantFrom('*/*', 'application/json', 'application/hal+json'),
  rowPath: fc.constantFrom('/rows/:id', '/rows/:id/whole', '/rows/r-:id'),
  ofRow: ofTarget,
  ofEdit: ofTarget,
});

/** Gives a function that sends a request to `handler`, in an app that its argument sets up. */
export function requestWith(drawn, options, handler, apiOptions) {
  const { baseUrl, at, mounts, version, namedIn, accept, rowPath, ofRow, ofEdit } = drawn;
  const innermost = Router({ version })
    .get('/', { name: 'Root', ...options }, handler)
    .get(rowPath, { name: 'Row', ...ofRow }, echo)
    .put('/rows/:id', { name: 'Edit', ifMatch: 'optional', ...ofEdit }, echo)
    .get('/pairs/:id/and/:other/end', { name: 'Pair' }, echo)
    .get('/ints/:id', { name: 'Int', params: { id: 'int' } }, echo)
    .get('/late/:id', { params: { id: 'int' } }, echo)
    .get('/late/:id', { name: 'Late' }, echo)
    .get('/guarded/:id', { name: 'Guarded', allow: (_req, { id }) => id.length > 1 }, echo);
  const router = mounts.reduceRight((inner, [pattern]) => Router().use(pattern, inner), innermost);
  const api = hateoas({ baseUrl, versioning: version && { default: '2' }, onWarning() {}, ...apiOptions });
  api.use(router).get('/outer/rows/:id/of/all', { name: 'Outer' }, echo);
  const url = `${[at, ...mounts].map(([, sent]) => sent).join('')}/${namedIn === 'query' ? '?api-version=2' : ''}`;
  const headers = { accept, ...(namedIn === 'header' && { 'api-version': '2' }) };
  return async (setUp) => {
    const client = serve(api, { at: at[0] || '/', setUp });
    return { ...(await client.raw(url, { headers })), follow: (path) => client.raw(path, { headers }) };
  };
}
