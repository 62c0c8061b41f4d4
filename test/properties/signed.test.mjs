// A signed link works after any harmless rewriting, and fails after any change to what it names.
import { expect } from 'chai';
import { explorer, hal, halForms, Router, sendProblem, siren } from 'express-hypermedia';
import fc from 'fast-check';
import { expectProblem, serve } from '../support/apps.mjs';
import { runs, text, textOf } from '../support/random.mjs';
import { HOUR, signingApi, stopClock } from '../support/signing.mjs';

const IS_IGNORED = /^(?:utm_|(?:fbclid|gclid|ref|signature)(?:$|\[))/;
const VERSIONS = ['1.0', '2.0'];

const value = text.filter((one) => one.isWellFormed());
const segment = value.filter((one) => !['', '.', '..'].includes(one));
const key = fc.oneof(
  fc.constantFrom('a', 'b', 'q', 'c[d]', 'e[]', 'é', 'a b'),
  textOf([...'xy&=+%'], 2).filter(Boolean),
);

const plans = fc.record({
  parser: fc.constantFrom('simple', 'extended'),
  versionIn: fc.constantFrom('none', 'query', 'path'),
  method: fc.constantFrom('GET', 'DELETE'),
  tenant: segment,
  owner: segment,
  id: segment,
  query: fc.dictionary(key, fc.array(value, { minLength: 1, maxLength: 3 }), { maxKeys: 3, noNullPrototype: true }),
});

/** A link, and `send`, whose answer says all that the handler was given. Each route has twins that are signed too. */
function linkOf({ parser, versionIn, method, tenant, owner, id, query }) {
  const report = (req, res) =>
    res.json({
      route: req.routeName,
      version: req.apiVersion,
      params: req.valid.params,
      query: Object.fromEntries(Object.entries(req.query).filter(([name]) => !IS_IGNORED.test(name))),
    });
  const version = versionIn === 'none' ? undefined : VERSIONS;
  const router = Router({ version, mergeParams: true });
  for (const verb of ['GET', 'DELETE']) {
    for (const kind of ['files', 'keys']) {
      router[verb.toLowerCase()](
        `/${kind}/:id`,
        { name: `${verb} ${kind}`, signed: { ...HOUR, ignore: ['ref'] } },
        report,
      );
    }
  }
  const api = signingApi({ mergeParams: true, signingScope: (req) => req.get('shop') });
  api.use(versionIn === 'path' ? '/v:version/of/:owner' : '/of/:owner', router);
  const client = serve(api, { at: '/t/:tenant', setUp: (app) => app.set('query parser', parser) });
  const links = api.links({ mountPath: `/t/${encodeURIComponent(tenant)}`, scope: 'a', version: version?.[1] });
  const [path, search] = links.href(`${method} files`, { owner, id }, { query }).split('?');
  const link = { method, headers: { shop: 'a' }, segments: path.split('/'), pairs: search.split('&') };
  const send = (sent) => client.raw(targetOf(sent), sent);
  return { link, send };
}

const targetOf = ({ target, segments, pairs }) => target ?? `${segments.join('/')}?${pairs.join('&')}`;
const keyOf = (pair) => [...new URLSearchParams(pair).keys()][0] ?? '';
const insert = (list, at, item) => list.toSpliced(at % (list.length + 1), 0, item);
const escapeAll = (plain) => Buffer.from(plain).toString('hex').replace(/../g, '%$&');
const escapeLetters = (encoded) => encoded.replace(/%..|[\w.~-]/g, (one) => (one.length > 1 ? one : escapeAll(one)));
const eachPair = (change) => (link) => ({ pairs: link.pairs.map(change) });

/** Where the tenant, the owner and the id stand. */
const valuesIn = ({ segments }) => [2, segments.length - 3, segments.length - 1];

/** Each takes a link and a number, and gives what it changes. */
const HARMLESS = {
  'sort the query': ({ pairs }, n) => ({
    pairs: pairs.toSorted((a, b) => (n % 2 ? 1 : -1) * keyOf(a).localeCompare(keyOf(b))),
  }),
  'pass through URLSearchParams': ({ pairs }) => ({ pairs: String(new URLSearchParams(pairs.join('&'))).split('&') }),
  'pass through URL': (link) => {
    const { pathname, search } = new URL(targetOf(link), 'http://a.test');
    return { segments: pathname.split('/'), pairs: search.slice(1).split('&') };
  },
  'write escapes in lower case': ({ segments, pairs }) => {
    const lower = (one) => one.replace(/%../g, (escape) => escape.toLowerCase());
    return { segments: segments.map(lower), pairs: pairs.map(lower) };
  },
  'escape what needs no escape': (link) => ({
    segments: link.segments.map((one, at) => (valuesIn(link).includes(at) ? escapeLetters(one) : one)),
    pairs: link.pairs.map(escapeLetters),
  }),
  'unescape what needs no escape': eachPair((pair) => pair.replace(/%(?:2[7CF]|3[ABF]|40)/gi, decodeURIComponent)),
  'write a space as +': eachPair((pair) => pair.replaceAll('%20', '+')),
  'drop the = of an empty value': eachPair((pair) => pair.replace(/=$/, '')),
  'add a tracking key': ({ pairs }, n) => ({
    pairs: insert(pairs, n, `${['utm_source', 'fbclid', 'gclid', 'ref'][n % 4]}=${n}`),
  }),
  'add an empty pair': ({ pairs }, n) => ({ pairs: insert(pairs, n, '') }),
  'go through a proxy': ({ headers }) => ({ headers: { ...headers, host: 'inner:81', 'x-forwarded-proto': 'https' } }),
};

const changePair =
  (change) =>
  ({ pairs }, n) => ({ pairs: pairs.toSpliced(n % pairs.length, 1, ...change(pairs[n % pairs.length])) });

const CHANGES = {
  'a value in the path': (link, n) => ({
    segments: link.segments.map((one, at) => (at === valuesIn(link)[n % 3] ? `${one}x` : one)),
  }),
  'the route': ({ segments }) => ({ segments: segments.with(-2, 'keys') }),
  'the method': ({ method }) => ({ method: method === 'GET' ? 'DELETE' : 'GET' }),
  'the scope': () => ({ headers: { shop: 'b' } }),
  'the version': (link) => ({
    target: targetOf(link).replace(/\/v2(?=\/of\/)|version=2/, (found) => found.replace('2', '1')),
  }),
  'the expiry': eachPair((pair) => pair.replace(/^signature=\d+/, 'signature=0')),
  'a value in the query': changePair((pair) => [`${pair}0`]),
  'a key': changePair((pair) => [`z${pair}`]),
  'a pair less': changePair(() => []),
  'a pair twice': changePair((pair) => [pair, pair]),
  'a pair more': ({ pairs }, n) => ({ pairs: insert(pairs, n, 'admin') }),
  'two pairs as one': ({ pairs }) => ({ pairs: [pairs.slice(0, 2).join('%26'), ...pairs.slice(2)] }),
  'the order of a repeated key': ({ pairs }) => {
    const at = pairs.findIndex((pair, index) => keyOf(pair) === keyOf(pairs[index + 1] ?? ''));
    return at < 0 ? {} : { pairs: pairs.toSpliced(at, 2, pairs[at + 1], pairs[at]) };
  },
};

const stepsOf = (table) => fc.tuple(fc.constantFrom(...Object.keys(table)), fc.nat(99));
const applied =
  (table) =>
  (link, [name, n]) => ({ ...link, ...table[name](link, n) });

describe('a signed link', () => {
  const moveTo = stopClock();

  it('gives the same answer after any harmless rewriting', () =>
    fc.assert(
      fc.asyncProperty(plans, fc.array(stepsOf(HARMLESS), { minLength: 1, maxLength: 5 }), async (plan, steps) => {
        const { link, send } = linkOf(plan);
        const { status, body } = await send(link);
        expect(status).to.equal(200);
        expect(body.params).to.include({ tenant: plan.tenant, owner: plan.owner, id: plan.id });
        expect((await send(steps.reduce(applied(HARMLESS), link))).body).to.eql(body);
      }),
      runs(480),
    ));

  it('fails after any change to what it names', () =>
    fc.assert(
      fc.asyncProperty(plans, fc.nat(99), async (plan, n) => {
        const { link, send } = linkOf(plan);
        for (const name of Object.keys(CHANGES)) {
          const changed = applied(CHANGES)(link, [name, n]);
          const isSame = targetOf(changed) === targetOf(link) && !['the method', 'the scope'].includes(name);
          if (isSame) continue;
          const response = await send(changed);
          // A version that can't be read is refused before any route is chosen.
          if (!/ApiVersion/.test(response.body.code)) expectProblem(response, 403, 'InvalidSignature');
        }
      }),
      runs(100),
    ));

  it('is refused, or gives the handler the same values, after any edit of its text', () => {
    const pieces = [
      ...'&=[]%#?;+/\\.a0',
      '%5D',
      '%3D',
      '%26',
      '%00',
      '%ff',
      ']=',
      '&ref',
      '&utm_',
      '&fbclid=',
      '&signature',
    ];
    const edits = fc.array(fc.tuple(fc.nat(999), fc.nat(2), textOf(pieces, 4)), { minLength: 8, maxLength: 8 });
    return fc.assert(
      fc.asyncProperty(plans, edits, async (plan, drawn) => {
        const { link, send } = linkOf(plan);
        const { body } = await send(link);
        const original = `${targetOf(link).replace(/(?<=\?)(.*)(signature=.*)/, '$2&$1')}ref=1`;
        const hash = /signature=[^&]*/.exec(original);
        for (const [n, cut, added] of drawn) {
          // Few edits of the signature itself are worth a request.
          let at = 1 + (n % (original.length - hash[0].length));
          if (at > hash.index) at += hash[0].length - 1;
          const response = await send({ ...link, target: original.slice(0, at) + added + original.slice(at + cut) });
          if (response.status === 200) expect(response.body).to.eql(body);
          else expect(response.status, response.text).to.be.oneOf([400, 403, 404]);
        }
      }),
      runs(160),
    );
  });

  describe('is in no response to a request that lacks a good one', () => {
    const linksOf = ({ links }) => ({
      ...links.page({ page: 2, size: 1, total: 9 }),
      self: links.self(),
      byOffset: links.offset({ offset: 0, limit: 1, total: 9 }).next,
      byCursor: links.cursor({ next: 'b' }).next,
    });
    const answers = {
      json: (req, res) => res.json({ id: 7, links: linksOf(req) }),
      resource: (req, res) => res.linkHeader(linksOf(req)).resource({ id: 7 }, linksOf(req)),
      'a bare resource': (_req, res) => res.resource({ id: 7 }),
      sendProblem: (req, res) => sendProblem(res, 403, linksOf(req)),
    };
    const cases = fc.record({
      by: fc.constantFrom(
        'the package',
        'onProblem',
        'a later route',
        'middleware',
        "the api's error handler",
        "the app's error handler",
      ),
      answer: fc.constantFrom(...Object.keys(answers)),
      status: fc.constantFrom(200, 201, 403),
      accept: fc.constantFrom('*/*', 'text/html', ...[hal, halForms, siren].map(({ mediaTypes }) => mediaTypes[0])),
      fault: fc.constantFrom('none sent', 'changed', 'expired', 'of another version'),
    });

    function appOf({ by, answer, status }) {
      const reply = (req, res) => answers[answer](req, res.status(status));
      const onProblem = (problem, req, res, next) => {
        if (problem.code === 'Forbidden') return sendProblem(res, 403, problem); // That of a later route.
        return by === 'onProblem' ? reply(req, res) : next(/error/.test(by) ? problem : undefined);
      };
      const api = signingApi({
        formats: [hal, halForms, siren, explorer()],
        versioning: { deprecated: { '1.0': { since: '2020-01-01' } } },
        onProblem: by === 'the package' ? undefined : onProblem,
      });
      const options = {
        name: 'File',
        signed: HOUR,
        links: { self: 'File', again: 'File' },
        paging: (_body, req) => linksOf(req),
      };
      for (const version of VERSIONS) {
        api.get('/files/:id', { ...options, version }, (_req, res) => res.json({ id: 7 }));
      }
      if (by === 'a later route') api.get('/files/:name', { paging: options.paging }, reply);
      if (by === 'middleware') api.use(reply);
      const onError = (_error, req, res, _next) => reply(req, res);
      if (by === "the api's error handler") api.use(onError);
      const client = serve([api, onError]);
      return { client, href: api.links({ mountPath: '/api', version: '1.0' }).href('File', { id: 7 }) };
    }

    const signaturesIn = (anything) => [...new Set(JSON.stringify(anything).match(/\d+\.[\w-]{43}/g))];

    it('whoever answers it, in any format', () =>
      fc.assert(
        fc.asyncProperty(cases, async (plan) => {
          moveTo(0);
          const { client, href } = appOf(plan);
          const headers = { accept: plan.accept };
          expect(signaturesIn(await client.raw(href, { headers }))).to.have.length.above(1);
          if (plan.fault === 'expired') moveTo(3600);
          const sent = {
            'none sent': href.replace(/&signature.*/, ''),
            changed: href.replace('/7', '/8'),
            expired: href,
            'of another version': href.replace('=1.0', '=2.0'),
          }[plan.fault];
          const response = await client.raw(sent, { headers });
          expect(response.status, response.text).to.equal(
            plan.by === 'the package' || plan.answer === 'sendProblem' ? 403 : plan.status,
          );
          expect(signaturesIn(sent)).to.include.members(signaturesIn(response));
          for (const [link] of JSON.stringify(response).matchAll(/\/api\/files[^"<>\\ ]*signature[^"<>\\ ]*/g)) {
            expect((await client.raw(link.replaceAll('&amp;', '&'))).text, link).to.not.include('"again"');
          }
        }),
        runs(400),
      ));
  });
});
