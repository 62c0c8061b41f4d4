import { expect } from 'chai';
import { major } from './apps.mjs';

describe('the suite', () => {
  it('is tested on the Express that was asked for', () => {
    expect(major).to.equal(process.execArgv.join().includes('use-express4') ? 4 : 5);
  });
});
