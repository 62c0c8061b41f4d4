import { inspect } from 'node:util';
import { expect } from 'chai';
import { hateoas, routeDebugger } from 'express-hypermedia';
import { answer, echo, errorOf, expectProblem, serve } from '../support/apps.mjs';
import { HOUR, hrefOf, KEY, OTHER_KEY, signingApi, stopClock } from '../support/signing.mjs';

const withFile = (options) => signingApi(options).get('/file', { name: 'File', signed: HOUR }, echo);

describe('signingKeys', () => {
  stopClock();

  it('signs with the first and verifies with all, so that a key can be replaced', async () => {
    const [old, both, fresh] = [[KEY], [OTHER_KEY, KEY], [OTHER_KEY]].map((signingKeys) => withFile({ signingKeys }));
    await serve(both).get(hrefOf(old, 'File')).expect(200);
    await serve(fresh).get(hrefOf(both, 'File')).expect(200);
    expectProblem(await serve(fresh).get(hrefOf(old, 'File')), 403, 'InvalidSignature');
  });

  it('keeps the form of its signature, on which links that were sent out depend', () => {
    expect(hrefOf(withFile(), 'File', { b: 'é', a: [2, 1] })).to.equal(
      '/api/file?b=%C3%A9&a=2&a=1&signature=1800003600.VRLKLseJ1Gyv7o4uUPxLdLNdblmWviAJ1nCqxTpWD08',
    );
  });

  it('takes bytes, and counts the bytes of a text', () => {
    expect(hrefOf(withFile({ signingKeys: [Buffer.from(KEY)] }), 'File')).to.equal(hrefOf(withFile(), 'File'));
    withFile({ signingKeys: ['é'.repeat(16)] });
  });

  it('refuses what is no list of long secrets, and shows none of them', () => {
    const short = KEY.slice(0, 31);
    for (const signingKeys of [KEY, [], [short], [KEY, undefined], [[KEY]], { KEY }, Buffer.from(KEY), null]) {
      const error = errorOf(() => hateoas({ signingKeys }), 'INVALID_OPTION');
      expect(inspect(error)).to.include('openssl rand').and.not.include(short);
    }
    expect(inspect(errorOf(() => hateoas({ signingKey: KEY }), 'INVALID_OPTION'))).to.not.include(short);
  });

  it('shows in neither the route table, OpenAPI, a refusal nor a dump of the request', async () => {
    const dump = (value) => inspect(value, { depth: 5, showHidden: true, maxStringLength: null });
    const api = withFile();
    api.get('/routes', routeDebugger()).get('/dump', answer(dump));
    const client = serve(api);
    const shown = [dump(api.routes()), dump(api.openapi({ title: 'Shop' })), dump(api), dump(api.namedRoutes)];
    shown.push((await client.get('/api/routes').expect(200)).text, (await client.get('/api/dump').expect(200)).text);
    shown.push((await client.get('/api/file').expect(403)).text);
    for (const text of shown) expect(text).to.not.include(KEY);
  });

  it('gives advice if no route is signed', () => {
    expect(() => signingApi().get('/', echo).verify({ strict: 'all' })).to.throw('signingKeys');
  });
});

describe('signingScope', () => {
  const signingScope = (req) => req.hostname;

  it('keeps the link of one tenant from working for another', async () => {
    const api = withFile({ signingScope }).get(
      '/',
      answer(({ links }) => links.href('File')),
    );
    const client = serve(api);
    const inRequest = (await client.get('/api').set('Host', 'a.test')).body.result;
    for (const href of [inRequest, api.links({ mountPath: '/api', scope: 'a.test' }).href('File')]) {
      await client.get(href).set('Host', 'a.test').expect(200);
      expectProblem(await client.get(href).set('Host', 'b.test'), 403, 'InvalidSignature');
    }
  });

  it('goes together with the "scope" of api.links()', () => {
    errorOf(() => hrefOf(withFile({ signingScope }), 'File'), 'INVALID_OPTION');
    errorOf(() => withFile().links({ mountPath: '', scope: 'a' }).href('File'), 'INVALID_OPTION');
  });

  it('is required where baseUrl differs by request, and needs keys', () => {
    for (const options of [{ baseUrl: () => '' }, { baseUrl: 'request', allowedHosts: ['a.test'] }]) {
      expect(errorOf(() => withFile(options), 'INVALID_OPTION').message).to.include('signingScope');
      withFile({ ...options, signingScope });
    }
    errorOf(() => hateoas({ signingScope }), 'INVALID_OPTION');
    errorOf(() => withFile({ signingScope: 'a' }), 'INVALID_OPTION');
  });

  const failing = {
    'gives no string': () => undefined,
    'gives a promise that rejects': async () => expect.fail('on purpose'),
    'throws undefined': () => {
      throw undefined;
    },
  };
  for (const [fault, scope] of Object.entries(failing)) {
    it(`lets nobody in when it ${fault}`, async () => {
      const response = await serve(withFile({ signingScope: scope })).get(hrefOf(withFile(), 'File'));
      expect(response.body.thrown).to.equal('INVALID_OPTION');
    });
  }
});
