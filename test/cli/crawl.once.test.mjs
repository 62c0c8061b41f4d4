import { once } from 'node:events';
import http from 'node:http';
import { expect } from 'chai';
import { crawl, CRAWL_LIMITS } from '../../dist/tools/crawl.js';
import { runCommand } from '../support/command.mjs';

describe('crawl', () => {
  const servers = [];
  afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

  /** Serves pages by path: a body, or a function that answers. */
  async function site(pages) {
    const requests = [];
    const server = http.createServer((req, res) => {
      requests.push(req);
      const page = pages[req.url] ?? pages['*'];
      res.setHeader('content-type', 'application/hal+json');
      if (typeof page === 'function') page(res, req);
      else res.writeHead(page ? 200 : 404).end(JSON.stringify(page));
    });
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return { url: `http://127.0.0.1:${server.address().port}`, requests };
  }
  const linking = (hrefs) => ({
    _links: Object.fromEntries(Object.entries(hrefs).map(([rel, href]) => [rel, { href }])),
  });
  const redirect = (location) => (res) => res.writeHead(302, { location }).end();

  it('names each dead link and where it stands, in HAL and in Link headers', async () => {
    const { url, requests } = await site({
      '/': {
        _links: {
          list: [{ href: 'list#top' }],
          add: { href: '/post', method: 'POST' },
          find: { href: '/{q}', templated: true },
        },
        _embedded: { a: [linking({ 'owner\x1b': '/gone' })] },
      },
      '/list': (res) =>
        res
          .setHeader('link', '</moved>; title="a, </no>"; rel="next", </>; rel=up')
          .end(JSON.stringify([linking({ loop: '/loop' })])),
      '/moved': redirect('/lost'),
      '/loop': redirect('/loop'),
    });
    const { code, stdout, stderr } = await runCommand('crawl', url, '--header', 'X-Key: a: b');
    expect(stdout.split('\n')).to.eql([
      'DEAD /gone: 404 Not Found',
      '  "a.owner?" in /',
      'DEAD /loop: redirects in a loop',
      '  "loop" in /list',
      '  "redirect" in /loop',
      'DEAD /lost: 404 Not Found',
      '  "redirect" in /moved',
      '  "next" in /list',
      'Checked 6 URLs: 3 dead.',
      '',
    ]);
    expect([code, stderr]).to.eql([1, '']);
    expect(requests.map(({ method, headers }) => `${method} ${headers['x-key']}`)).to.eql(Array(6).fill('GET a: b'));
  });

  it('never leaves the origin, by a link or by a redirect', async () => {
    const other = await site({ '*': {} });
    const { url } = await site({
      '/': linking({ a: other.url, b: '/away', c: other.url.slice(5), d: 'mailto:a' }),
      '/away': redirect(`${other.url}/b`),
    });
    const { code, stdout } = await runCommand('crawl', url);
    expect([code, stdout, other.requests]).to.eql([0, 'Checked 2 URLs: 0 dead. Left out 3 on other origins.\n', []]);
  });

  it('stops at --max, and says so', async () => {
    const { url, requests } = await site({
      '*': (res, req) => res.end(JSON.stringify(linking({ a: `${req.url}a`, b: `${req.url}b` }))),
    });
    expect((await runCommand('crawl', url, '--max', '5')).stdout).to.include('6 URLs not checked');
    expect(requests).to.have.length(5);
  });

  it('gives up on a server that never ends, and reads no body past its limit', async () => {
    const { url } = await site({
      '/': linking({ a: '/silent', b: '/stalled', c: '/large' }),
      '/silent': () => {},
      '/stalled': (res) => res.write('{'),
      '/large': (res) => res.write(' '.repeat(2000)),
    });
    const limits = { ...CRAWL_LIMITS, millisecondsEach: 1500, bodyBytes: 1000 };
    const { pages } = await crawl(new URL(url), new Headers(), limits);
    expect([...pages.values()].map((page) => page.fault ?? page.isTooLarge)).to.eql([
      undefined,
      'no answer in 1.5 s',
      'no answer in 1.5 s',
      true,
    ]);
    expect((await crawl(new URL(url), new Headers(), { ...limits, millisecondsInAll: 0 })).unvisited).to.equal(1);
  });

  it('draws a Mermaid graph, in which text stays text', async () => {
    const { url } = await site({ '/': linking({ self: '/', 'a"]|': '/a', b: '/a' }), '/a': linking({ up: '/' }) });
    const { stdout } = await runCommand('crawl', url, '--mermaid');
    expect(stdout).to.equal('graph LR\n  n0["/"]\n  n1["/a"]\n  n0 -->|"a#34;#93;#124;, b"| n1\n  n1 -->|"up"| n0\n');
  });

  it('draws an empty relation, and text that Mermaid would take for its own', async () => {
    const links = { '': '/styles?at=10:00&x=1', '1. _a_': '/b', 'direction TB': '/c' };
    const { url } = await site({ '/': linking(links), '*': {} });
    const lines = (await runCommand('crawl', url, '--mermaid')).stdout.split('\n').map((line) => line.trim());
    expect(lines).to.include.members([
      'n1["/styles?at=10#58;00#38;x=1"]',
      'n0 --> n1',
      'n0 -->|"1#46; #95;a#95;"| n2',
      'n0 -->|"direction#32;TB"| n3',
    ]);
  });
});
