import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import { hateoas, sendProblem } from 'express-hypermedia';
import { answer, echo, errorOf, expectProblem, serve } from '../support/apps.mjs';

describe('ifMatch', () => {
  function teas(route, handler = answer(({ valid }) => valid.revision)) {
    const warnings = [];
    const api = hateoas({ onWarning: ({ code }) => warnings.push(code) });
    api.get('/tags', { revision: 'rev' }, (req, res) => res.json({ rev: JSON.parse(req.query.rev) }));
    api.put('/tea', { name: 'Update', ifMatch: 'required', ...route }, handler);
    const client = serve(api);
    const tagOf = async (rev) => (await client.get('/api/tags').query({ rev: JSON.stringify(rev) })).headers.etag;
    const put = (tag) =>
      client.raw('/api/tea', { method: 'PUT', headers: tag === undefined ? {} : { 'If-Match': tag } });
    return { api, client, warnings, tagOf, put };
  }

  it("is 428 without a tag if 'required', and leaves the revision undefined if 'optional'", async () => {
    for (const tag of [undefined, '*']) {
      expectProblem(await teas().put(tag), 428, 'PreconditionRequired');
      expect(await teas({ ifMatch: 'optional' }).put(tag)).to.deep.include({ status: 200, body: {} });
    }
  });

  for (const ifMatch of ['required', 'optional']) {
    it(`gives the revision as text, also after a proxy has changed the tag, if '${ifMatch}'`, async () => {
      const { tagOf, put } = teas({ ifMatch });
      for (const rev of [3, true, '{"$ne":null}', 'a, "é"', '']) {
        expect((await put(await tagOf(rev))).body).to.eql({ result: String(rev) });
      }
      const tag = await tagOf(3);
      const suffixed = (suffix) => tag.replace(/"$/, `${suffix}"`);
      for (const sent of [`W/${tag}`, suffixed('-gzip'), `W/${suffixed('--gzip')}`, `${tag} , ${await tagOf('3')},`]) {
        expect((await put(sent)).body).to.eql({ result: '3' });
      }
    });

    it(`is 412 for any other tag, of any length or shape, if '${ifMatch}'`, async () => {
      const { tagOf, put } = teas({ ifMatch }, () => expect.fail('the handler ran'));
      const tag = await tagOf(3);
      const hash = tag.split('.')[1];
      const others = [
        '',
        ',',
        '"',
        '""',
        '3',
        '"3"',
        'W/"a-bc"',
        '"1.0"',
        tag.slice(1, -1),
        `${tag}x`,
        '"é.\xff"',
        `"_w.${hash}`,
        `"Mx.${hash}`,
      ];
      others.push(`${tag}, ${await tagOf(4)}`, [tag, await tagOf(4)], `${tag}, "a"`, `*, ${tag}`);
      others.push(...['"', ',', '-', 'W/', '-a'].map((piece) => tag.slice(0, -1) + piece.repeat(7000) + '!'));
      for (const sent of others) expectProblem(await put(sent), 412, 'PreconditionFailed');
    });
  }

  it('is checked after allow and before body', async () => {
    const { client, tagOf } = teas({
      allow: (req) => !req.get('stranger'),
      body: { type: 'object', required: ['name'] },
    });
    const tag = await tagOf(3);
    await client.put('/api/tea').set('stranger', '1').send({}).expect(403);
    await client.put('/api/tea').send({}).expect(428);
    await client.put('/api/tea').set('If-Match', tag).send({}).expect(422);
  });

  it("lets the store refuse a stale tag, and takes the tag of a write's own answer", async () => {
    let rev = 1;
    const { tagOf, put, warnings } = teas({ revision: 'rev' }, (req, res) =>
      req.valid.revision === String(rev) ? res.json({ rev: ++rev }) : sendProblem(res, 412),
    );
    const first = await tagOf(1);
    const { etag } = (await put(first)).headers;
    expectProblem(await put(first), 412, 'PreconditionFailed');
    expect((await put(etag)).body).to.eql({ rev: 3 });
    expect(warnings).to.eql([]);
  });

  it('warns only if a handler succeeds without reading the revision that was named', async () => {
    for (const [status, isNamed, expected] of [
      [204, true, ['REVISION_UNREAD']],
      [404, true, []],
      [204, false, []],
    ]) {
      const { tagOf, put, warnings } = teas({ ifMatch: 'optional' }, (_req, res) => res.sendStatus(status));
      await put(isNamed ? await tagOf(3) : undefined);
      await setImmediate();
      expect(warnings).to.eql(expected);
    }
  });

  it('lets a read through on all()', async () => {
    const client = serve(hateoas().all('/tea', { ifMatch: 'required' }, echo));
    await client.get('/api/tea').expect(200);
    await client.delete('/api/tea').expect(428);
  });

  it('is refused on a GET, and unless it is one of its two words', () => {
    errorOf(() => hateoas().get('/', { ifMatch: 'required' }, echo), 'INVALID_OPTION');
    for (const ifMatch of [true, false, 'yes']) errorOf(() => teas({ ifMatch }), 'INVALID_OPTION');
    expect(() => teas({ ifMatch: undefined }).api.verify({ strict: 'all' })).to.throw(/"ifMatch" is undefined/);
  });

  it('has its header and statuses in OpenAPI', () => {
    for (const [ifMatch, statuses] of [
      ['required', ['412', '428']],
      ['optional', ['412']],
    ]) {
      const { parameters, responses } = teas({ ifMatch }).api.openapi({ title: 'Shop' }).paths['/tea'].put;
      expect(parameters[0]).to.include({ name: 'If-Match', in: 'header', required: ifMatch === 'required' });
      expect(responses).to.have.keys('2XX', ...statuses);
    }
  });
});
