import { expect } from 'chai';
import { emittedBy } from '../support/apps.mjs';
import { blockOf } from '../support/readme.mjs';
import { Terminal } from './terminal.mjs';

const [app, view, command, shown] = ['js', 'ejs', 'sh', 'text'].map((kind) => blockOf('docs/guides/views.md', kind));

describe('docs/guides/views.md', () => {
  it('renders the page shown with EJS, whose link works, and warns of the odd row', async () => {
    const terminal = new Terminal();
    try {
      terminal.save('app.mjs', app);
      terminal.save('views/teas.ejs', view);
      const warnings = await emittedBy(async () => expect((await terminal.run(command)).text).to.equal(shown));
      expect(warnings.map(({ code }) => code)).to.eql(['MISSING_VALUE']);
      expect(warnings[0].message).to.include('GetTea').and.include('slug');
      const [, href] = /href="(.+?)"/.exec(shown);
      expect((await terminal.run(`curl http://127.0.0.1:3000${href}`)).text).to.equal('earl grey');
    } finally {
      terminal.close();
    }
  });
});
