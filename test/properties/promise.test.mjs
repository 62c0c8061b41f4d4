import { expect } from 'chai';
import { hateoas, HypermediaError, Router } from 'express-hypermedia';
import fc from 'fast-check';
import { parse } from 'uri-template';
import { major, path, serve } from '../support/apps.mjs';
import { runs, scaled, text } from '../support/random.mjs';

// Few words, so that routes often compete, and values often spell a fixed segment.
const WORDS = ['a', 'me', 'v1', '7'];
const word = fc.constantFrom(...WORDS);
const value = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...WORDS, 'ME', 'v2', 'x', 'a-me', 'a.me', '12', 'a/me') },
  { weight: 3, arbitrary: text },
  { weight: 1, arbitrary: fc.oneof(fc.integer(), fc.double(), fc.boolean(), fc.bigInt()) },
  { weight: 1, arbitrary: fc.constant(undefined) },
);

/** A part of a path: its text, and the names of its parameters. `id` keeps the names apart. */
const PARTS = {
  fixed: (_id, fixed) => [`/${fixed}`],
  param: (id) => [`/:${id}`, id],
  pair: (id) => [`/:${id}-:${id}b`, id, `${id}b`],
  dotted: (id) => [`/:${id}.:${id}b`, id, `${id}b`],
  prefixed: (id, fixed) => [`/${fixed}-:${id}`, id],
  optional: (id) => [path(`{/:${id}}`, `/:${id}?`), id],
  extension: (id) => [path(`/:${id}{.:${id}b}`, `/:${id}.:${id}b?`), id, `${id}b`],
  wildcard: (id) => (major === 5 ? [`/*${id}`, id] : ['/*', '0']),
};
const partOf = (...kinds) => fc.tuple(fc.constantFrom(...kinds), word);
const versions = fc.constantFrom(undefined, undefined, ['1.0'], ['2.0'], ['1.0', '2.0'], '1.0+', '2.0+');

const route = fc.record({
  parts: fc.array(partOf('fixed', 'fixed', 'fixed', 'param', 'param', ...Object.keys(PARTS)), { maxLength: 3 }),
  method: fc.constantFrom('get', 'get', 'get', 'put', 'all'),
  // One more verb on the `router.route(path)` before it.
  isChained: fc.constantFrom(false, false, false, true),
  version: versions,
  order: fc.constantFrom(0, 0, -1, 1),
  constraint: fc.constantFrom(undefined, undefined, 'int', /[a-z]+/),
  inPath: fc.constantFrom('', '', '', '', '/v:version', '/v2'),
});
const mount = fc.record({
  parts: fc.array(partOf('fixed', 'fixed', 'param', 'param', 'pair', 'optional'), { maxLength: 2 }),
  inPath: fc.constantFrom('', '', '/v:version', '/v1'),
  options: fc.record({
    version: versions,
    caseSensitive: fc.boolean(),
    strict: fc.boolean(),
    mergeParams: fc.boolean(),
  }),
  routes: fc.array(route, { minLength: 1, maxLength: 4 }),
});

function spell(parts, id) {
  const spelled = parts.map(([kind, fixed], index) => PARTS[kind](`${id}${index}`, fixed));
  return { text: spelled.map(([part]) => part).join(''), names: spelled.flatMap(([, ...names]) => names) };
}

/** An api of the routes that it accepts, and what each needs for a link. */
function build(mounts, versioning) {
  const api = hateoas({ versioning });
  const targets = [];
  mounts.forEach(({ parts, inPath, options, routes }, outer) => {
    const router = Router(options);
    const above = spell(parts, 'm');
    api.use(inPath + above.text || '/', router);
    let last;
    routes.forEach(({ method, version, order, constraint, isChained, ...own }, inner) => {
      const { text: ownPath, names } = isChained && last ? last : spell(own.parts, 'p');
      const name = `R${outer}${inner}`;
      const params = constraint && names[0] ? { [names[0]]: constraint } : {};
      // The handler says which route it is by itself, so nothing rests on the package's own view.
      const handler = (req, res) =>
        res.json({ name, version: req.apiVersion, params: req.valid.params, query: req.query });
      try {
        if (!isChained || !last) last = { text: ownPath, names, verbs: router.route(own.inPath + ownPath || '/') };
        last.verbs[method]({ name, version, order, params }, handler);
        targets.push({ name, names: [...above.names, ...names], isInt: (key) => params[key] === 'int' });
      } catch (error) {
        if (!['AMBIGUOUS_ROUTE', 'INVALID_OPTION'].includes(error.code)) throw error;
      }
    });
  });
  return { api, targets };
}

describe('the promise', () => {
  it('a link is refused with its code, or reaches its route, in its version, with its values', async () => {
    const seen = { reached: 0, refused: 0 };
    const attempt = fc.record({
      pick: fc.nat(),
      values: fc.array(value, { minLength: 10, maxLength: 10 }),
      q: text,
      version: fc.constantFrom(undefined, '1.0', '2.0'),
    });
    const versioning = fc.record({ default: fc.constantFrom('oldest', 'latest', 'none') });
    const tables = fc.array(mount, { minLength: 1, maxLength: 3 });

    const property = fc.asyncProperty(
      tables,
      versioning,
      fc.array(attempt, { minLength: 12, maxLength: 12 }),
      async (mounts, policy, attempts) => {
        const { api, targets } = build(mounts, policy);
        const client = serve(api);
        for (const { pick, values, q, version } of targets.length > 0 ? attempts : []) {
          const { name, names, isInt } = targets[pick % targets.length];
          const given = Object.fromEntries(names.map((key, index) => [key, values[index]]));
          const links = api.links({ mountPath: '/api' });
          let link;
          try {
            link = links.to(name, { ...given, q }, { version });
          } catch (error) {
            if (!(error instanceof HypermediaError)) throw error;
            expect(['MISSING_VALUE', 'INVALID_VALUE', 'UNKNOWN_VERSION', 'UNKNOWN_ROUTE']).to.include(error.code);
            seen.refused++;
            continue;
          }
          const { body } = await client.follow(link.href, { method: link.method });
          expect([body.name, body.query?.q], link.href).to.eql([name, q]);
          const row = api.namedRoutes.of(link);
          if (row.versions.length > 0) expect(version ? [version] : row.versions, link.href).to.include(body.version);
          for (const [key, sent] of Object.entries(given)) {
            const expected = sent === undefined ? undefined : String(isInt(key) ? Number(sent) : sent);
            expect(
              body.params[key] === undefined ? undefined : [body.params[key]].flat().join('/'),
              link.href,
            ).to.equal(expected);
          }
          const parsed = links.parse(link.href, name);
          expect({ ...parsed, query: Object.fromEntries(parsed?.query ?? []) }, link.href).to.eql({
            name,
            version: row.versions.length > 0 ? body.version : undefined,
            params: body.params,
            query: { q },
          });
          // With every value given, a template is the same link.
          if (!Object.values(given).includes(undefined)) {
            expect(parse(links.template(name, { ...given, q }, { version }).href).expand({})).to.equal(link.href);
          }
          seen.reached++;
        }
      },
    );
    await fc.assert(property, runs(400));
    expect(seen.reached).to.be.above(scaled(1000));
    expect(seen.refused).to.be.above(scaled(1000));
  });

  it('paging by next visits every row once', async () => {
    const api = hateoas().get('/:by', (req, res) => {
      const { total, step, known, page = 1, offset = 0, cursor = '0' } = req.query;
      const start = { page: (page - 1) * step, offset: Number(offset), cursor: parseInt(cursor) }[req.params.by];
      const end = Math.min(start + Number(step), total);
      const extent = known === 'true' ? { total } : { hasNext: end < total };
      const at = { page, size: step, offset, limit: step, next: end < total ? `${end}&=+/` : null, ...extent };
      res.resource(
        { rows: Array.from({ length: end - start }, (_, index) => start + index) },
        req.links[req.params.by](at),
      );
    });
    const property = fc.asyncProperty(
      fc.constantFrom('page', 'offset', 'cursor'),
      fc.nat(40),
      fc.integer({ min: 1, max: 15 }),
      fc.boolean(),
      async (by, total, step, known) => {
        const rows = [];
        let next = { href: `/api/${by}?total=${total}&step=${step}&known=${known}` };
        for (let pages = 0; next && pages <= total + 1; pages++) {
          const { body } = await serve(api).follow(next.href);
          rows.push(...body.rows);
          next = body._links.next;
        }
        expect([rows, next]).to.eql([[...Array(total).keys()], undefined]);
      },
    );
    await fc.assert(property, runs(80));
  });
});
