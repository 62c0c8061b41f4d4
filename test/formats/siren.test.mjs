import { expect } from 'chai';
import sirenParser from 'siren-parser';
import { client, DATA, SIREN } from '../support/formats.mjs';

describe('siren', () => {
  it('is read by siren-parser, with actions and entities', async () => {
    const { body: list } = await client().get('/api/items?api-version=1').accept(SIREN);
    const item = (sirenParser.default ?? sirenParser)(list).getSubEntityByRel('items');
    expect(item.properties).to.eql(DATA);
    expect(list.entities[0].links).to.eql([{ rel: ['self'], href: '/api/items/1?api-version=1.0' }]);
    expect(item.actions.map(({ name }) => name)).to.eql(['update', 'other', 'other-2', 'search']);
    expect(item.getActionByName('update')).to.include({ method: 'PUT', type: 'application/json' });
    expect(item.getActionByName('update').getFieldByName('on')).to.include({ type: 'checkbox', value: false });
    expect(list.entities[0].actions[3]).to.eql({
      name: 'search',
      method: 'GET',
      href: '/api/items?in=all&api-version=1.0',
      fields: [
        { name: 'q', type: 'text' },
        { name: 'in', type: 'hidden', value: 'all' },
        { name: 'api-version', type: 'hidden', value: '1.0' },
      ],
    });
  });
});
