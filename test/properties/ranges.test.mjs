import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import fc from 'fast-check';
import { serve } from '../support/apps.mjs';
import { runs, scaled } from '../support/random.mjs';

const ALL = ['1.0', '2.0', '3.0', '4.0'];
const PATHS = ['/a/:id', '/b/:id', '/a/me'];
const NAMES = ['A', 'B'];

const ownVersion = fc.constantFrom(
  undefined,
  undefined,
  '1.0+',
  '2.0+',
  '2.0+',
  '3.0+',
  '3.0+',
  ['2.0'],
  ['2.0', '4.0'],
  ['3.0'],
);
const route = fc.record({
  router: fc.nat(1),
  name: fc.constantFrom(...NAMES, ...NAMES, undefined),
  method: fc.constantFrom('get', 'get', 'get', 'get', 'put', 'all'),
  path: fc.constantFrom(...PATHS),
  order: fc.constantFrom(0, 0, 0, 1),
  isInt: fc.constantFrom(false, false, true),
  version: ownVersion,
});
const table = fc.record({
  routers: fc.tuple(fc.constant('1.0+'), fc.constantFrom('1.0+', '2.0+', ['2.0', '3.0', '4.0'])),
  mount: fc.constantFrom('/', '/v:version'),
  isMountedFirst: fc.boolean(),
  routes: fc.array(route, { minLength: 2, maxLength: 5 }),
});

const isRange = (version) => typeof version === 'string';
const expand = (version) => (isRange(version) ? ALL.filter((one) => one >= version.slice(0, -1)) : version);

/** The manual's rules, with no use of the package: the versions of each route as a list. */
function writeOut({ routers, routes }) {
  const read = routes.map((one) => {
    const written = one.version ?? routers[one.router];
    const versions = expand(written).filter((version) => expand(routers[one.router]).includes(version));
    const beginnings = isRange(written)
      ? [[versions[0], written]]
      : versions.map((version) => [version, `${version}+`]);
    return { ...one, isInt: one.isInt && one.path.includes(':'), written, versions, beginnings };
  });
  const competes = (a, b) =>
    a.path === b.path ? ['method', 'order', 'isInt'].every((key) => a[key] === b[key]) : a.name === b.name;
  return read.map((one) => {
    if (!isRange(one.written) || !one.name || one.method === 'all') return one.versions;
    const ends = read
      .filter((other) => other.name && competes(one, other))
      .flatMap(({ beginnings }) => beginnings.filter((beginning) => beginning.join() > one.beginnings[0].join()));
    return one.versions.filter((version) => ends.every(([end]) => version < end));
  });
}

/** The api, or the code with which it is refused. */
function build({ routers, mount, isMountedFirst, routes }, versionOf, routerVersion) {
  const api = hateoas({ versioning: { versions: ALL, deprecated: { '1.0': { since: '2026-01-01' } } } });
  const made = routers.map((version) => Router({ version: routerVersion(version) }));
  try {
    if (isMountedFirst) api.use(mount, made);
    routes.forEach(({ router, name, method, path, alias, order, isInt }, id) => {
      const version = versionOf(id);
      if (version?.length === 0) return;
      const params = isInt && path.includes(':') ? { id: 'int' } : {};
      made[router][method](alias ? [path, alias] : path, { name, order, params, version, title: `${id}` }, (req, res) =>
        res.json({ id, version: req.apiVersion }),
      );
    });
    if (!isMountedFirst) api.use(mount, made);
    return api;
  } catch (error) {
    if (!['AMBIGUOUS_ROUTE', 'DUPLICATE_NAME'].includes(error.code)) throw error;
    return undefined;
  }
}

async function behaviourOf(api, { mount }) {
  const seen = { rows: api.routes().map(({ title, versions }) => [title, versions]), links: [], answers: [] };
  for (const version of [...ALL, '2.5']) {
    for (const name of NAMES) {
      try {
        seen.links.push(api.links().to(name, { id: 7 }, { version }));
      } catch (error) {
        seen.links.push(error.code);
      }
    }
    for (const [method, path] of [
      ['GET', '/a/7'],
      ['GET', '/a/me'],
      ['GET', '/b/7'],
      ['PUT', '/a/7'],
      ['OPTIONS', '/a/7'],
    ]) {
      const url = mount === '/' ? `/api${path}?api-version=${version}` : `/api/v${version}${path}`;
      const { status, text, headers } = await serve(api).raw(url, { method });
      seen.answers.push([method, url, status, text, { ...headers, date: undefined }]);
    }
  }
  return seen;
}

describe('a table with ranges', () => {
  it('behaves as the same table with its versions written out, in any order of declaration', async () => {
    const seen = { accepted: 0, refused: 0, ended: 0 };
    const property = fc.asyncProperty(table, async (given) => {
      for (const routes of [given.routes, given.routes.toReversed()]) {
        const one = { ...given, routes };
        const lists = writeOut(one);
        const ranged = build(
          one,
          (id) => routes[id].version,
          (version) => version,
        );
        const written = build(one, (id) => lists[id], expand);
        // Two routes that begin together are refused, even where a third would end both at once.
        if (!ranged && lists.some(({ length }) => length === 0)) continue;
        expect(ranged === undefined).to.equal(written === undefined);
        seen[ranged ? 'accepted' : 'refused']++;
        if (!ranged) continue;
        if (routes.some(({ version = '1.0+' }, id) => isRange(version) && !lists[id].includes('4.0'))) seen.ended++;
        expect(await behaviourOf(ranged, one)).to.eql(await behaviourOf(written, one));
      }
    });
    await fc.assert(property, runs(60));
    for (const count of Object.values(seen)) expect(count).to.be.above(scaled(10));
  });

  it('has the same versions with a fixed mount for each as beneath v:version', () => {
    const versionsOf = (given) => {
      const api = build(
        given,
        (id) => given.routes[id].version,
        (version) => version,
      );
      return api
        ?.routes()
        .flatMap(({ title, versions }) => versions.map((version) => `${title} ${version}`))
        .sort();
    };
    const outer = fc.constantFrom('1.0+', ALL);
    let accepted = 0;
    const property = fc.property(table, fc.tuple(outer, outer), fc.boolean(), (given, routers, hasAliases) => {
      const routes = given.routes.map((one, id) => (hasAliases ? { ...one, alias: `/${id}x${one.path}` } : one));
      const expected = versionsOf({ ...given, routers, routes, mount: '/v:version' });
      if (expected === undefined) return;
      accepted++;
      expect(versionsOf({ ...given, routers, routes, mount: ['/v3', '/v1', '/v4', '/v2'] })).to.eql(expected);
    });
    fc.assert(property, runs(300));
    expect(accepted).to.be.above(scaled(100));
  });
});
