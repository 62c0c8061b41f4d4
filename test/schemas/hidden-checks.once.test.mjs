import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import Type from 'typebox';
import { z } from 'zod';
import { emittedBy, errorOf, serve } from '../support/apps.mjs';
import { expectVerdicts, posterFor } from '../support/verdicts.mjs';

const isLower = (text) => text === text.toLowerCase();
const slug = Type.Refine(Type.String(), isLower, () => 'must be in lower case');

describe("TypeBox's Type.Refine", () => {
  it('is checked at any depth, and only on a value that fits the rest of its schema', () => {
    const span = Type.Refine(
      Type.Object({ tags: Type.Array(slug), from: Type.Number(), to: Type.Number({ default: 9 }) }),
      ({ from, to }) => from <= to,
      () => 'must not end before it starts',
    );
    return expectVerdicts(span, [
      [{ tags: ['a'], from: 1 }],
      [{ tags: ['a', 'Case', 3], from: 1 }, '#/tags/1 must be in lower case', '#/tags/2 must be string'],
      [{ tags: [], from: 10 }, '# must not end before it starts'],
      [null, '# must be object'],
    ]);
  });

  it('decides between the forms of a union, and holds behind a reference', async () => {
    await expectVerdicts(Type.Union([slug, Type.Number()]), [
      ['a'],
      [1],
      ['A', '# must be in lower case, or must be number'],
    ]);
    const node = Type.Object({ name: slug, kids: Type.Array(Type.Ref('Node')) });
    await expectVerdicts(Type.Cyclic({ Node: node }, 'Node'), [
      [{ name: 'a', kids: [{ name: 'B', kids: [] }] }, '#/kids/0/name must be in lower case'],
    ]);
  });

  it('does not repeat the value', () =>
    expectVerdicts(
      Type.Refine(Type.String(), isLower, (text) => `${text} is wrong`),
      [['Hunter2', '# is not valid']],
    ));

  it('is an error if it gives a promise', async () => {
    const { body } = await posterFor(Type.Refine(Type.String(), async () => false))('a').expect(500);
    expect(body.thrown).to.equal('INVALID_OPTION');
  });

  it('tells two routes apart in params', async () => {
    const shout = Type.Refine(Type.String(), (text) => !isLower(text));
    const name = (req, res) => res.json(req.routeName);
    const api = hateoas()
      .get('/:id', { name: 'Slug', params: { id: slug } }, name)
      .get('/:id', { name: 'Shout', params: { id: shout } }, name);
    api.verify();
    const { body } = await serve(api).follow(api.links({ mountPath: '/api' }).href('Shout', { id: 'A' }));
    expect(body).to.equal('Shout');
  });

  it('is checked in a query, a path and a response', async () => {
    const warnings = [];
    const api = hateoas({ checkResponses: true, onWarning: ({ code }) => warnings.push(code) });
    const options = { params: { id: slug }, query: Type.Object({ q: slug }), response: Type.Object({ name: slug }) };
    api.get('/:id', { ...options, response: { 200: options.response } }, (_req, res) => res.json({ name: 'A' }));
    await serve(api).get('/api/A?q=a').expect(404);
    await serve(api).get('/api/a?q=A').expect(400);
    await serve(api).get('/api/a?q=a').expect(200);
    expect(warnings).to.eql(['INVALID_RESPONSE']);
  });
});

describe('a ~standard that is not enumerable', () => {
  const hide = (object, value) => Object.defineProperty(object, '~standard', { value });
  const even = {
    version: 1,
    vendor: 'test',
    validate: (value) => (value.size % 2 === 0 ? { value } : { issues: [{ message: 'must be even', path: ['size'] }] }),
  };

  it('is checked', async () => {
    await expectVerdicts(hide({}, even), [[{ size: 2 }], [{ size: 3 }, '#/size must be even']]);
    await expectVerdicts(hide({}, z.string('must be text')['~standard']), [['a'], [1, '# must be text']]);
  });

  it('is checked after the keywords of a JSON Schema, which still describe it', async () => {
    const body = hide({ type: 'object', properties: { size: { type: 'integer', default: 2 } } }, even);
    await posterFor(body)({}).expect(200, { size: 2 });
    await expectVerdicts(body, [
      [{ size: '2' }, '#/size must be integer'],
      [{ size: 3 }, '#/size must be even'],
    ]);
    expect(hateoas().define('Add', '/', { method: 'POST', body }).routes()[0].body).to.eql(body);
  });

  it('is advice on a part of a JSON Schema, where it is not run', async () => {
    const api = hateoas().post('/', { body: { items: hide({}, even) } }, () => {});
    expect((await emittedBy(() => api.verify({ strict: true }))).map(({ code }) => code)).to.eql(['SCHEMA_MIXED']);
    errorOf(() => api.verify({ strict: 'all' }), 'CHECK_FAILED');
  });
});
