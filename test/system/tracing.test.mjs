import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { projectWith } from '../support/packed.mjs';

for (const major of [4, 5]) {
  it(`has the right http.route and links under OpenTelemetry, on Express ${major}`, async () => {
    const { folder } = projectWith(major, {
      'shop.js': readFileSync('test/support/tea-shop.cjs', 'utf8'),
      'main.js': readFileSync('test/system/traced-shop.cjs', 'utf8'),
    });
    // The instrumentation knows Express by its folder's name, which the link has and `express4` has not.
    const env = { NODE_PATH: resolve('node_modules') };
    const { stdout, stderr } = await runNode(['--preserve-symlinks', 'main.js'], { cwd: folder, env });
    expect(stderr).to.equal('');
    expect(JSON.parse(stdout)).to.eql({
      location: '/api/v1/teas/1',
      tea: {
        id: 1,
        name: 'Sencha',
        _links: { self: { href: '/api/v1/teas/1' }, collection: { href: '/api/v1/teas' } },
      },
      routes: [
        '/api/v:version/teas',
        '/api/v:version/teas',
        '/api/v:version/teas',
        '/api/v:version/teas/:id',
        '/api/routes',
      ],
    });
  });
}
