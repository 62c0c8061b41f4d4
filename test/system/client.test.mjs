import { expect } from 'chai';
import cors from 'cors';
import { build } from 'esbuild';
import { serving } from '../client/serving.mjs';
import { startBrowser } from '../support/browser.mjs';

describe('express-hypermedia/client in a browser', () => {
  const setUp = (app) => {
    app.use(cors());
    app.get('/', (_req, res) => res.send('<!doctype html><title>Client</title>'));
    app.get('/key', (req, res) => res.json(req.get('X-Key') ?? req.get('Authorization')));
    app.get('/go', (req, res) => res.redirect(req.query.to));
  };
  const [home, api, stranger] = [serving(setUp), serving(setUp), serving(setUp)];
  let browser, page;

  before(async () => {
    const options = { bundle: true, minify: true, globalName: 'hypermedia', write: false };
    const { outputFiles } = await build({ entryPoints: ['dist/client/index.js'], ...options });
    browser = await startBrowser();
    page = await browser.newPage();
    await page.goto(home.url);
    await page.addScriptTag({ content: outputFiles[0].text });
  });
  after(() => browser?.close());

  /** What a client gets from a redirect to `to`: the body, or the error's code or name. */
  const redirected = (options, to) =>
    page.evaluate(
      ([options, to]) =>
        globalThis.hypermedia
          .createClient(options)
          .follow({ href: '/go{?to}', templated: true }, { values: { to } })
          .catch((error) => error.code ?? error.name),
      [options, to],
    );

  it("follows a redirect on the page's origin, and none that leaves it", async () => {
    const options = { headers: { 'X-Key': 'k' } };
    expect(await redirected(options, '/key')).to.equal('k');
    expect(await redirected(options, `${stranger.url}/key`)).to.equal('TypeError');
    expect(stranger.seen).to.eql([]);
  });

  it('follows no redirect of another origin with a header that could leak', async () => {
    const options = { baseUrl: api.url, headers: { 'X-Key': 'k' } };
    expect(await redirected(options, `${stranger.url}/key`)).to.equal('REDIRECT_FAILED');
    expect(stranger.seen).to.eql([]);
  });

  it('follows one with Authorization alone, which never reaches a third origin', async () => {
    const options = { baseUrl: api.url, headers: { Authorization: 'a' } };
    expect(await redirected(options, '/key')).to.equal('a');
    expect(await redirected(options, `${stranger.url}/key`)).to.equal('OTHER_ORIGIN');
    expect(stranger.seen.filter((req) => req.method === 'GET').map((req) => req.get('Authorization'))).to.eql([
      undefined,
    ]);
  });
});
