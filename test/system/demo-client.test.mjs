import { expect } from 'chai';
import { build } from 'esbuild';
import { startBrowser } from '../support/browser.mjs';
import { startDemo } from '../support/demo.mjs';
import { blockOf } from '../support/readme.mjs';

describe("the demo's client, bundled, in Chromium", () => {
  let browser, demo;

  before(async () => {
    demo = await startDemo();
    browser = await startBrowser();
  });
  after(() => Promise.all([browser?.close(), demo?.stop()]));

  it('does what it does in Node', async () => {
    const options = { bundle: true, minify: true, platform: 'browser', globalName: 'shop', write: false };
    const { outputFiles } = await build({ entryPoints: ['demo/client/shopping.ts'], ...options });
    const page = await browser.newPage();
    // The shop allows no other origin, and has no page for the client, so the test supplies one on its origin.
    const home = new URL('/client', demo.url).href;
    await page.route(home, (route) => route.fulfill({ contentType: 'text/html', body: '<title>Client</title>' }));
    await page.goto(home);
    await page.addScriptTag({ content: outputFiles[0].text });
    const output = await page.evaluate(async (start) => {
      let said = '';
      await globalThis.shop.goShopping(start, (line) => (said += `${line}\n`));
      return said;
    }, `${demo.url}/v2`);
    expect(output).to.equal(blockOf('docs/demo.md', 'text'));
  });
});
