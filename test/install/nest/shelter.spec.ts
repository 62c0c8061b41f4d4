import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { type Kind, KINDS, startShelter } from './shelter.js';

const PATHS = [
  ...['/home', '/hours', '/health', '/nowhere', '/cats', '/cats/', '/CATS', '/cats?page=2', '/cats?page=0'],
  ...['/cats?embed=owner', '/cats?signature=1', '/cats/moved', '/cats/1?api-version=2', '/cats/%zz', '/cats/1/picture'],
  ...['1', '9', 'x', '410', '500'].flatMap((id) => [
    `/cats/${id}`,
    `/felines/${id}`,
    `/cats/${id}/photo`,
    `/cats/${id}/card`,
  ]),
  ...['/people/owners/1', '/people/vets/1', '/people/vets/x'],
];
const VERSIONS = [undefined, undefined, '1', '1', '2', '2', 'beta', '1.0', '7', '2,1'];
const METHODS = ['GET', 'GET', 'GET', 'GET', 'GET', 'HEAD', 'OPTIONS', 'POST', 'DELETE', 'PUT'];
const WRITES = [
  { path: '/cats', method: 'POST' },
  { path: '/cats/1', method: 'DELETE' },
];
const BODIES = ['{"name":"Tom"}', '{"name":7}', '{"name":"Tom","_links":{}}', '{'];

/** Each path in each version, and as many again of any method. They are the same on every run. */
function requestsFor(kind: Kind) {
  let seed = 1;
  const pick = <Item>(items: Item[]) => items[(seed = (seed * 48271) % 2147483647) % items.length];
  const listed = PATHS.flatMap((path) => [...new Set(VERSIONS)].map((version) => ({ path, version, method: 'GET' })));
  const drawn = listed.map((_, index) => ({
    ...(WRITES[index % 10] ?? { path: pick(PATHS), method: pick(METHODS) }),
    version: pick(VERSIONS),
  }));
  const asked = [...listed, ...drawn].map(({ path, version, method }) => {
    const { path: whole, headers } = kind.ask(path, version);
    const more = { 'X-Staff': pick(['yes', 'yes', 'no']), 'Content-Type': 'application/json' };
    return {
      path: whole,
      method,
      headers: { ...headers, ...more },
      body: method === 'POST' ? pick(BODIES) : undefined,
    };
  });
  return [...asked, ...['/health', '/docs', '/docs-json'].map((path) => ({ path, method: 'GET' }))];
}

async function answerOf(url: string, { path, ...init }: { path: string }) {
  const response = await fetch(url + path, { ...init, redirect: 'manual' });
  const [type, allow, versions] = ['Content-Type', 'Allow', 'api-supported-versions'].map((name) =>
    response.headers.get(name),
  );
  return { status: response.status, type, allow, versions, text: await response.text() };
}

const withoutLinks = (text: string) =>
  JSON.stringify(JSON.parse(text, (key, value) => (key === '_links' ? undefined : value)));

/** The objects with links, at any depth. */
function linkedIn(
  value: unknown,
): { id?: number; ownerId?: number; _links: Record<string, { href: string; method?: string }> }[] {
  if (typeof value !== 'object' || value === null) return [];
  return [...('_links' in value ? [value as never] : []), ...Object.values(value).flatMap(linkedIn)];
}

for (const [name, kind] of Object.entries(KINDS)) {
  describe(`an app with versioning by ${name}`, () => {
    it("gives the answers that it gives without the module, links aside, and Swagger's document too", async () => {
      const [linked, plain] = [await startShelter(kind, true), await startShelter(kind, false)];
      const statuses = new Set<number>();
      let withLinks = 0;
      for (const sent of requestsFor(kind)) {
        const [answer, expected] = await Promise.all([answerOf(linked.url, sent), answerOf(plain.url, sent)]);
        if (answer.text.includes('"_links":')) {
          expect(answer.text).not.to.include('"failed"');
          answer.text = withoutLinks(answer.text);
          withLinks++;
        }
        expect(answer, JSON.stringify(sent)).to.deep.equal(expected);
        expect(answer.text).not.to.include('secret');
        statuses.add(answer.status);
      }
      expect([...statuses]).to.include.members([200, 201, 204, 302, 400, 403, 404, 500]);
      expect(withLinks).to.be.above(25);
      expect((await plain.http.get('/docs-json')).text).to.include('/cats/{id}/photo');
    });

    for (const version of ['1', '2', 'beta']) {
      it(`leads by each link to the row that it names, in version ${version}`, async () => {
        const { http } = await startShelter(kind, true);
        const { path, headers } = kind.ask('/cats', version);
        const send = (href: string, method = 'GET') =>
          http[method.toLowerCase() as 'get'](href).set({ ...headers, 'X-Staff': 'yes' });
        const bodies = new Map([[path, (await send(path).expect(200)).body]]);
        const cats = new Set();
        for (const [page, body] of bodies) {
          for (const row of linkedIn(body)) {
            for (const [relation, { href, method }] of Object.entries(row._links)) {
              const reached = await send(href, method).expect(method ? 204 : 200);
              // A neutral route knows no version that is in the path.
              if (!method && !bodies.has(href) && !(name === 'URI' && relation === 'home')) {
                bodies.set(href, reached.body);
              }
              const where = `${relation} at ${page}`;
              if (relation === 'owner') expect(reached.body.id, where).to.equal(row.ownerId);
              if (relation === 'photo') expect(String(reached.body), where).to.equal(`photo of Cat ${row.id}`);
              if (relation === 'vet') expect(reached.body.isVet, where).to.equal(true);
              if (['self', 'card', 'cat'].includes(relation)) expect(reached.body.id, where).to.equal(row.id);
              if (relation !== 'self' || row.ownerId === undefined) continue;
              expect(reached.body.isNew ?? false, where).to.equal(version === '2');
              cats.add(row.id);
            }
          }
        }
        expect(cats.size).to.equal(5);
        const {
          headers: { location },
        } = await send(path, 'POST').send({ name: 'Tom' }).expect(201);
        expect(location).to.equal(kind.ask(version === '2' ? '/felines/3' : '/cats/3', version).path);
      });
    }

    it('leads to the oldest version where the request names none', async () => {
      const { http } = await startShelter(kind, true);
      expect((await http.get('/api/home')).body._links.cats.href).to.equal(kind.ask('/cats', '1').path);
    });

    it('embeds what the client would get by each link, in its version and past the strict pipe', async () => {
      const { http } = await startShelter(kind, true);
      for (const version of ['1', 'beta']) {
        const { path, headers } = kind.ask('/cats/1', version);
        const get = (href: string, staff = 'no') => http.get(href).set({ ...headers, 'X-Staff': staff });
        const { body, text } = await get(`${path}?embed=card.cat,owner.home.vet`).expect(200);
        const { owner, card } = body._embedded;
        expect(card._embedded.cat).to.deep.equal((await get(path)).body);
        expect(text).not.to.include('secret');
        expect(owner._embedded.home).not.to.have.property('_embedded');
        const forStaff = (await get(`${path}?embed=owner.home.vet`, 'yes')).body;
        expect(forStaff._embedded.owner._embedded.home._embedded.vet.isVet).to.equal(true);
        expect((await get(`${path}?embed=photo`).expect(400)).body.reason.code).to.equal('InvalidQuery');
      }
    });

    it('has no dead link for `crawl`', async () => {
      const { url } = await startShelter(kind, true);
      const headers = Object.entries({ ...kind.ask('/', '2').headers, 'X-Staff': 'yes' });
      const args = ['crawl', `${url}/api/home`, ...headers.flatMap((header) => ['--header', header.join(': ')])];
      const main = 'node_modules/express-hypermedia/dist/cli/main.js';
      const { stdout } = await promisify(execFile)(process.execPath, [main, ...args]);
      expect(Number(/(\d+) URLs/.exec(stdout)?.[1]), stdout).to.be.above(20);
    });
  });
}

describe('the explorer', () => {
  it("shows a browser the route's name and links, and no field that the serializer hides", async () => {
    const { http } = await startShelter(KINDS.URI, true);
    const { text } = await http.get('/api/v1/cats/1').accept('text/html').expect('Content-Type', /html/);
    expect(text).to.include('Cats.findOne').and.include('href="/api/people/owners/2"').and.not.include('secret');
  });
});
