import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { emittedBy, errorOf, serve } from '../support/apps.mjs';
import { expectVerdicts, posterFor } from '../support/verdicts.mjs';

const string = { type: 'string' };
const ref = (name) => ({ $ref: `#/$defs/${name}` });
const resultOf = async (schema, sent) => (await posterFor(schema)(sent).expect(200)).body;

describe('a default behind a $ref', () => {
  const card = { required: ['card'], properties: { card: ref('text'), saveCard: { type: 'boolean', default: true } } };
  const bank = { required: ['iban'], properties: { iban: ref('text') } };
  const $defs = { text: string, card, bank, closedBank: { ...bank, additionalProperties: false } };

  for (const union of ['oneOf', 'anyOf']) {
    it(`comes only from the form of ${union} that was taken`, async () => {
      for (const second of ['bank', 'closedBank']) {
        const schema = { items: { [union]: [ref('card'), ref(second)] }, $defs };
        expect(await resultOf(schema, [{ iban: 'a' }, { card: 'b' }])).to.eql([
          { iban: 'a' },
          { card: 'b', saveCard: true },
        ]);
      }
    });
  }

  describe('for a key that is required', () => {
    const needy = { ...card, required: ['card', 'saveCard'] };
    const flat = { required: ['size'], properties: { size: { default: 2 } } };
    const withForms = (union, ...forms) => ({ items: { [union]: forms.map(ref) }, $defs: { ...$defs, needy, flat } });

    for (const union of ['oneOf', 'anyOf']) {
      it(`lets a body leave that key out of a form of ${union}`, async () => {
        const schema = withForms(union, 'needy', 'closedBank');
        expect(await resultOf(schema, [{ iban: 'a' }, { card: 'b' }, { card: 'c', saveCard: false }])).to.eql([
          { iban: 'a' },
          { card: 'b', saveCard: true },
          { card: 'c', saveCard: false },
        ]);
        await expectVerdicts(schema, [[[{ card: 5 }], '#/0/card must be string']]);
      });

      it(`gives way to a form of ${union} that fits as it was sent`, async () => {
        const sent = [{ card: 'b', iban: 'a' }];
        expect(await resultOf(withForms(union, 'needy', 'bank'), sent)).to.eql(sent);
      });

      it(`never lets the key be missing from the result of ${union}`, async () => {
        await expectVerdicts(withForms(union, 'flat'), [[[{}], '#/0/size is required']]);
      });
    }

    it('is filled in at each level of a recursive union', async () => {
      const properties = { all: { items: { $ref: '#' } }, negate: { default: false } };
      const [group, twin] = [
        { required: ['all', 'negate'], properties },
        { properties, required: ['all', 'other'] },
      ];
      const schema = { oneOf: [ref('group'), ref('twin'), ref('closedBank')], $defs: { ...$defs, group, twin } };
      let [sent, expected, wrong] = [{ iban: 'a' }, { iban: 'a' }, { iban: 5 }];
      for (let level = 0; level < 30; level++) {
        [sent, expected, wrong] = [{ all: [sent] }, { all: [expected], negate: false }, { all: [wrong] }];
      }
      expect(await resultOf(schema, sent)).to.eql(expected);
      await posterFor(schema)(wrong).expect(422);
    });
  });

  it('does not come from "if", "not" or "contains"', async () => {
    const sent = [{ iban: 'a' }];
    for (const items of [{ if: ref('card'), then: false }, { not: ref('card') }]) {
      expect(await resultOf({ items, $defs }, sent)).to.eql(sent);
    }
    expect(await resultOf({ contains: ref('card'), $defs }, [...sent, { card: 'b' }])).to.eql([...sent, { card: 'b' }]);
  });

  it('comes from the form that was taken at each level of a recursive union', async () => {
    const group = { required: ['all'], properties: { all: { items: { $ref: '#' } }, negate: { default: false } } };
    const schema = { oneOf: [ref('group'), ref('closedBank')], $defs: { ...$defs, group } };
    let [sent, expected] = [{ iban: 'a' }, { iban: 'a' }];
    for (let level = 0; level < 30; level++) [sent, expected] = [{ all: [sent] }, { all: [expected], negate: false }];
    expect(await resultOf(schema, sent)).to.eql(expected);
  });
});

describe('a default that its own schema refuses', () => {
  const body = { type: 'object', properties: { note: { ...string, default: null }, size: { default: 2 } } };

  it('is not filled in, while the others are', async () => {
    expect(await resultOf(body, {})).to.eql({ size: 2 });
    await expectVerdicts(body, [[{ note: null }, '#/note must be string']]);
    await expectVerdicts({ ...body, required: ['note'] }, [[{}, '#/note is required']]);
  });

  it('is found through a $ref, under any key, and before the default of the object around it', async () => {
    const properties = {
      'a/b ~%': { ...ref('code'), default: '' },
      options: { ...ref('options'), default: {} },
      nothing: { ...string, nullable: true, default: null },
      pair: { items: [{ ...string, default: 1 }], default: [] },
    };
    const schema = { $id: 'Form', properties, $defs: { code: { minLength: 2 }, options: body } };
    expect(await resultOf(schema, {})).to.eql({ options: { size: 2 }, nothing: null, pair: [] });
  });

  it('is not filled into a query', async () => {
    const query = { properties: { page: { type: 'integer', minimum: 1, default: 0 } } };
    const api = hateoas().get('/', { query }, (req, res) => res.json(req.valid.query));
    await serve(api).get('/api').expect(200, {});
  });

  it("is advice from verify(), which fails only strict: 'all'", async () => {
    const api = hateoas().post('/', { body }, () => {});
    const emitted = await emittedBy(() => api.verify({ strict: true }));
    expect(emitted.map(({ code }) => code)).to.eql(['OPTION_UNUSED']);
    expect(emitted[0].message).to.include('The default of "note" in "body", null, does not fit');
    errorOf(() => api.verify({ strict: 'all' }), 'CHECK_FAILED');
  });
});
