import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { build } from 'esbuild';

describe('a bundle of express-hypermedia/client', () => {
  it('has only the client, and is under 5 KB minified and gzipped', async () => {
    const options = { bundle: true, minify: true, format: 'esm', platform: 'browser', metafile: true, write: false };
    const { metafile, outputFiles } = await build({ entryPoints: ['dist/client/index.js'], ...options });
    expect(Object.keys(metafile.inputs).filter((file) => !file.startsWith('dist/client/'))).to.eql([]);
    expect(gzipSync(outputFiles[0].contents).length).to.be.below(5000);
  });
});
