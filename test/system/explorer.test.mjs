import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { expect } from 'chai';
import express from 'express';
import { explorer, hal, hateoas } from 'express-hypermedia';
import { startBrowser } from '../support/browser.mjs';
import { STAFF, startDemo } from '../support/demo.mjs';
import { startNginx } from '../support/nginx.mjs';

describe('the explorer, in Chromium', () => {
  let browser, context, page, requests, faults;

  before(async () => (browser = await startBrowser()));
  after(() => browser?.close());

  beforeEach(async () => {
    context = await browser.newContext();
    page = await context.newPage();
    context.setDefaultTimeout(15_000);
    [requests, faults] = [[], []];
    page.on('request', (request) => requests.push(request));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => (faults.push(dialog.message()), dialog.dismiss()));
    page.on('console', (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  });

  afterEach(async () => {
    await context.close();
    expect(faults).to.eql([]);
  });

  const heading = (text) => page.getByRole('heading', { level: 1, name: text, exact: true }).waitFor();
  const formOf = (relation, tab = page) => tab.locator(`.columns > .column:last-child form[data-rel="${relation}"]`);
  const field = (name) => page.locator(`.column > .card > dl > dt:text-is("${name}") + dd`).first().textContent();

  async function follow(...relations) {
    for (const relation of relations) {
      const link = page.locator(`.columns > .column:last-child a[data-rel="${relation}"]`);
      const href = await link.getAttribute('href');
      await link.click();
      await heading(href.includes('?') || !/products$|orders$/.test(href) ? href : `${href}?page=1&size=10`);
    }
  }

  async function submit(form, status) {
    await form.getByRole('button').click();
    await form.getByRole('status').getByText(status).first().waitFor();
  }

  async function saveHeader(value) {
    await page.getByText('Request header').click();
    await page.getByLabel('Header value').fill(value);
    await page.getByRole('button', { name: 'Save' }).click();
  }

  describe('on the demo, under helmet and behind a prefix', () => {
    let demo, nginx;
    const open = (path = '') => page.goto(`${nginx.origin}/shop/api${path}`);

    before(async () => {
      demo = await startDemo();
      nginx = await startNginx([new URL(demo.url).host]);
    });
    after(() => Promise.all([nginx?.stop(), demo?.stop()]));

    it('browses and pages, and loads nothing but the pages', async () => {
      const response = await open();
      expect(response.headers()['content-security-policy']).to.include("script-src-attr 'none'");
      await follow('v2', 'products', 'next', 'next');
      expect([await field('page'), await page.locator('.item').count()]).to.eql(['3', 3]);
      expect(await page.locator('a[data-rel=next]').count()).to.equal(0);
      expect(await page.locator('.tags').innerText()).to.include('Version 2.0');
      expect(requests.map((request) => request.resourceType())).to.eql(Array(5).fill('document'));
    });

    it('searches by a template', async () => {
      await open('/v2');
      await formOf('search').getByLabel('Name contains').fill('earl g');
      await formOf('search').getByRole('button').click();
      await heading('/shop/api/v2/products?q=earl%20g&page=1&size=10');
      expect(await page.locator('.item').innerText()).to.include('Earl Grey');
    });

    it('shows an error beside its field, then creates a category and follows its Location', async () => {
      await open();
      await follow('v2', 'categories');
      const form = formOf('create');
      await submit(form, '422');
      const name = form.getByLabel('Name');
      expect(await name.getAttribute('aria-invalid')).to.equal('true');
      expect(await page.locator(`#${await name.getAttribute('aria-describedby')}`).innerText()).to.equal('is required');

      const text = '<img src=x onerror=alert(1)> "Cocoa"';
      await name.fill(text);
      await submit(form, '201 Created');
      expect(await form.locator('.error:visible').count()).to.equal(0);
      await form.getByRole('link', { name: '/shop/api/v2/categories/4' }).click();
      await heading('/shop/api/v2/categories/4');
      expect([await field('name'), await formOf('update').getByLabel('Name').inputValue()]).to.eql([text, text]);
      expect(await page.locator('img').count()).to.equal(0);
      await submit(formOf('delete'), '204');
    });

    it('sends numbers and booleans as such', async () => {
      await open('/v2/products/5');
      await formOf('update').getByLabel('Price in cents').fill('123');
      await formOf('update').getByLabel('In stock').uncheck();
      await submit(formOf('update'), '200 OK');
      expect(requests.at(-1).postDataJSON()).to.eql({ name: 'Jasmine', price: 123, categoryId: 1, inStock: false });
    });

    it('tells a second tab that its edit is stale, and keeps what was entered', async () => {
      await open('/v2/products/6');
      await saveHeader(STAFF); // With a header, the script takes over clicks on links.
      await page.waitForLoadState('networkidle');
      const first = await context.newPage();
      await first.goto(page.url());
      for (const price of ['111', '222']) {
        await formOf('update', first).getByLabel('Price in cents').fill(price);
        await submit(formOf('update', first), '200 OK');
      }

      const form = formOf('update');
      await form.getByLabel('Name').fill('Smoked');
      for (const stale of [form, form, formOf('delete')]) await submit(stale, '412');
      expect(await form.getByRole('status').innerText())
        .to.include('Someone else has changed this product.')
        .and.include('Your change was not made, because this page is out of date. What you entered is still here.');

      const [current] = await Promise.all([context.waitForEvent('page'), form.getByRole('link').click()]);
      const valuesIn = (one) =>
        Promise.all(['Name', 'Price in cents'].map((name) => one.getByLabel(name).inputValue()));
      await current.getByText('Request header: Authorization').waitFor();
      expect(await valuesIn(formOf('update', current))).to.eql(['Lapsang', '222']);
      expect(await valuesIn(form)).to.eql(['Smoked', '700']);
      await submit(formOf('delete', first), '204');
    });

    it('embeds what is ticked, also on the next page, until it is unticked', async () => {
      const form = page.getByRole('form', { name: 'Embed' });
      const parts = page.locator('.item .item');
      await open('/v2/products?size=9');
      await form.getByLabel('category').check();
      await form.getByRole('button').click();
      await heading('/shop/api/v2/products?size=9&embed=category&page=1');
      await follow('next');
      const names = await parts.locator('> dl > dt:text-is("name") + dd').allTextContents();
      expect([names.length, names[4], names.at(-1)]).to.eql([9, 'Coffee', 'Kitchen']);

      await parts.last().getByText('Links and actions').click();
      await parts.last().getByLabel('Description').fill('Pots');
      await submit(parts.last().locator('form[data-rel=update]'), '200 OK');
      expect(requests.at(-1).postDataJSON()).to.eql({ name: 'Kitchen', description: 'Pots' });

      await form.getByLabel('category').uncheck();
      await form.getByRole('button').click();
      await heading('/shop/api/v2/products?size=9&page=2');
      expect(await parts.count()).to.equal(0);
    });

    it('opens the signed link that the answer to a form gives', async () => {
      await open('/v2/orders/1');
      await submit(formOf('pay'), '200 OK');
      await formOf('pay').getByRole('link', { name: 'receipt?signature=' }).click();
      await page.locator('.tag:text-is("GetReceipt")').waitFor();
      await follow('self');
      expect(await field('paid')).to.equal('1200');
    });

    it('shows a deprecation, with the way to the next version', async () => {
      await open('/v1/categories/1');
      expect(await page.locator('.notice').innerText()).to.match(/since 2026-06-01\. Sunset on 2027-06-01/);
      await page.getByRole('link', { name: 'Open the next version' }).click();
      await heading('/shop/api/v2/categories/1');
      expect(await page.locator('.notice').count()).to.equal(0);
    });

    it('keeps a token for the tab, through links, history and a reload', async () => {
      await open('/v2/orders/2');
      expect(await formOf('ship').count()).to.equal(0);
      await saveHeader(STAFF);
      await formOf('ship').waitFor();
      await follow('product');
      await page.goBack();
      await formOf('ship').waitFor();
      await page.reload();
      await submit(formOf('ship'), '200 OK');
      await page.getByRole('link', { name: 'Reload this page' }).click();
      await page.locator('dd:text-is("shipped")').waitFor();
      await follow('collection', 'up');
      await page.locator('a[data-rel=routes]').click();
      await page.getByRole('cell', { name: 'ShipOrder' }).first().waitFor();
    });

    it('is usable by keyboard alone', async () => {
      await open('/v1/categories');
      const isOnName = () => document.activeElement.matches('form[data-rel=create] [name=name]');
      for (let presses = 0; presses < 30 && !(await page.evaluate(isOnName)); presses++) {
        await page.keyboard.press('Tab');
      }
      await page.keyboard.type('Mate\n');
      await formOf('create').getByRole('link').waitFor();
      for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
      await formOf('update').waitFor();
      expect(await field('name')).to.equal('Mate');
    });

    it('fits a narrow screen, and so does the route debugger', async () => {
      await page.setViewportSize({ width: 320, height: 640 });
      for (const path of ['', '/v1/products', '/v2/products/1', '/route-debugger']) {
        await open(path);
        await page.evaluate(() => document.querySelectorAll('details').forEach((details) => (details.open = true)));
        expect(await page.evaluate(() => document.documentElement.scrollWidth), path).to.equal(320);
      }
    });
  });

  describe('on an api that links to another origin', () => {
    const servers = [];
    const seenElsewhere = [];
    let home, elsewhere;

    async function listen(app) {
      const server = app.listen(0, '127.0.0.1');
      servers.push(server);
      await once(server, 'listening');
      return `http://127.0.0.1:${server.address().port}`;
    }

    before(async () => {
      elsewhere = await listen(
        express().use((req, res) => {
          seenElsewhere.push(req.headers.authorization);
          res.send('<h1>Elsewhere</h1>');
        }),
      );
      const body = { type: 'object', properties: { action: { type: 'string' }, id: { type: 'integer' } } };
      const properties = {
        admin: { type: 'boolean' },
        flag: { type: ['boolean', 'null'] },
        note: { type: 'string' },
        roles: { type: 'array', items: { enum: ['a'] } },
      };
      const api = hateoas({ formats: [hal, explorer()] })
        .get('/', (req, res) =>
          res.resource(
            { token: req.get('authorization') ?? 'none', '</dt><script>alert(1)</script>': 1 },
            {
              away: { href: `${elsewhere}/page` },
              moved: { href: '/moved' },
              help: { href: '/help' },
              script: { href: 'javascript:alert(1)' },
              hidden: { href: ' java\tscript:alert(1)', method: 'POST' },
              file: req.links.template('File'),
              save: 'Save',
            },
          ),
        )
        .get('/moved', (_req, res) => res.redirect(elsewhere))
        .get('/help', (_req, res) => res.send('<h1>Help</h1>'))
        .get('/files/:id', { name: 'File' }, (req, res) => res.resource(req.params))
        .get('/user', (_req, res) => res.resource({ flag: null, note: 'a\r\nb' }, { edit: 'Edit' }))
        .patch('/user', { name: 'Edit', body: { properties } }, (_req, res) => res.sendStatus(204))
        .post('/', { name: 'Save', body }, (req, res) => res.json(req.valid.body));
      home = await listen(express().use(api));
    });
    after(() => servers.forEach((server) => server.close().closeAllConnections()));

    it('shows the links and forms of linksAt where they stand, and they work', async () => {
      const posts = [1, 2].map((id) => ({ id, title: `Post ${id}`, author: { name: `writer${id}` } }));
      const linksAt = { 'data.posts': { self: 'Post', edit: 'EditPost' }, 'data.posts.author': { self: 'Author' } };
      const body = { type: 'object', properties: { title: { type: 'string' } } };
      const postOf = (req) => posts[req.params.id - 1];
      const api = hateoas({ formats: [hal, explorer()] })
        .get('/posts', { linksAt }, (_req, res) => res.json({ total: 2, data: { posts } }))
        .get('/posts/:id', { name: 'Post' }, (req, res) => res.resource(postOf(req)))
        .patch('/posts/:id', { name: 'EditPost', body }, (req, res) =>
          res.json(Object.assign(postOf(req), req.valid.body)),
        )
        .get('/authors/:name', { name: 'Author' }, (req, res) => res.resource(req.params));
      const list = `${await listen(express().use(api))}/posts`;
      const second = page.locator('dt:text-is("data") + dd dt:text-is("posts") + dd > .items > div').nth(1);

      await page.goto(list);
      await second.getByText('Links and actions').click();
      const form = second.locator('form[data-rel=edit]');
      expect(await form.getByLabel('title').inputValue()).to.equal('Post 2');
      await form.getByLabel('title').fill('Edited');
      await submit(form, '200 OK');
      expect(posts.map(({ title }) => title)).to.eql(['Post 1', 'Edited']);

      await second.getByRole('link', { name: '/posts/2' }).first().click();
      await heading('/posts/2');
      expect(await field('title')).to.equal('Edited');
      await page.goto(list);
      await second.locator('dt:text-is("author") + dd').getByRole('link').click();
      await heading('/authors/writer2');
      expect(await field('name')).to.equal('writer2');
    });

    async function openTask(method, more) {
      const task = { id: 1, rev: 4, title: 'Old', priority: 1, done: false, note: 'a\r\nb' };
      const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
      const properties = { rev: integer, title: text, priority: integer, done: { type: 'boolean' }, note: text };
      const body = { type: 'object', required: ['rev'], properties, ...more };
      const api = hateoas({ formats: [hal, explorer()] });
      api.get('/task', (_req, res) => res.resource(task, { edit: 'Edit' }));
      api[method]('/task', { name: 'Edit', body }, (req, res) => res.json(Object.assign(task, req.valid.body)));
      await page.goto(`${await listen(express().use(api))}/task`);
      return task;
    }

    async function sentBy(status) {
      await submit(formOf('edit'), status);
      return requests.at(-1).postDataJSON();
    }

    it('sends in a PATCH only the fields that were changed, and those that are required', async () => {
      const task = await openTask('patch');
      task.priority = 9;
      await formOf('edit').getByLabel('title').fill('New');
      await formOf('edit').getByLabel('done').check();
      await formOf('edit').getByLabel('done').uncheck();
      expect(await sentBy('200 OK')).to.eql({ rev: 4, title: 'New' });
      expect(task).to.include({ title: 'New', priority: 9 });

      expect(await sentBy('200 OK')).to.eql({ rev: 4 });
      await formOf('edit').getByLabel('title').fill('Old');
      expect(await sentBy('200 OK')).to.eql({ rev: 4, title: 'Old' });
    });

    it('adds to a PATCH a field that the server has asked for', async () => {
      await openTask('patch', { dependentRequired: { title: ['priority'] } });
      await formOf('edit').getByLabel('title').fill('New');
      expect(await sentBy('422')).to.eql({ rev: 4, title: 'New' });
      expect(await sentBy('200 OK')).to.eql({ rev: 4, title: 'New', priority: 1 });
    });

    it('sends each field in a PUT, and one that is not touched as it came', async () => {
      await openTask('put');
      await formOf('edit').getByLabel('title').fill('New');
      expect(await sentBy('200 OK')).to.eql({ rev: 4, title: 'New', priority: 1, done: false, note: 'a\r\nb' });
    });

    it("sends the revision that the page was loaded with, and only to the page's own URL", async () => {
      const note = { rev: 1, text: 'Old' };
      const body = { type: 'object', properties: { text: { type: 'string' } } };
      const links = { edit: 'Edit', copy: 'Copy' };
      const api = hateoas({ formats: [hal, explorer()] })
        .get('/note', { links, revision: 'rev' }, (_req, res) => res.resource(note))
        .put('/note', { name: 'Edit', body, revision: 'rev', ifMatch: 'required' }, (req, res) => {
          if (req.valid.revision !== String(note.rev)) return res.sendStatus(412);
          res.json(Object.assign(note, req.valid.body, { rev: note.rev + 1 }));
        })
        .put('/copy', { name: 'Copy', body, ifMatch: 'required' }, (_req, res) => res.sendStatus(204));
      await page.goto(`${await listen(express().use(api))}/note`);
      await submit(formOf('copy'), '428');
      await submit(formOf('edit'), '200 OK');
      await submit(formOf('edit'), '200 OK');
      note.rev++;
      await submit(formOf('edit'), 'this page is out of date');
      await page.reload();
      note.rev++;
      await submit(formOf('edit'), '412');
      expect(note.rev).to.equal(5);
    });

    it('embeds on a signed page, whose revision its forms still send', async () => {
      const signed = { expiresIn: 60 };
      const links = { owner: 'Owner', shelf: 'Shelf', edit: { route: 'Edit', values: { name: '{a}' } } };
      const api = hateoas({ formats: [hal, explorer()], signingKeys: [randomBytes(32)] })
        .get('/', (req, res) => res.redirect(req.links.href('File', { name: '{a}' })))
        .get('/file', { name: 'File', signed, links, revision: 'rev', embed: ['owner.shelf', 'shelf'] }, (_req, res) =>
          res.resource({ rev: 3 }),
        )
        .put('/file', { name: 'Edit', signed, ifMatch: 'required' }, (req, res) => res.json([req.valid.revision]))
        .get('/owner', { name: 'Owner', links: { shelf: 'Shelf' } }, (_req, res) => res.json({ name: 'Ann' }))
        .get('/shelf', { name: 'Shelf' }, (_req, res) => res.json({ name: 'Top' }));
      await page.goto(await listen(express().use(api)));
      const form = page.getByRole('form', { name: 'Embed' });
      for (const relation of ['owner.shelf', 'shelf']) await form.getByLabel(relation, { exact: true }).check();
      await form.getByRole('button').click();
      await page.locator('.item .item dd:text-is("Top")').waitFor();
      expect(await page.locator('.item dd:visible').allTextContents()).to.eql(['Ann', 'Top', 'Top']);
      expect(await form.getByRole('checkbox', { checked: true }).count()).to.equal(3);
      await submit(formOf('edit'), '200 OK');
      expect(JSON.parse(await formOf('edit').locator('pre').textContent())).to.eql(['3']);
    });

    it('submits a form to a signed link', async () => {
      const api = hateoas({ formats: [hal, explorer()], signingKeys: [randomBytes(32)] })
        .get('/', (req, res) => res.resource({}, { leave: req.links.to('Leave', { list: "a'b &c" }) }))
        .post('/leave', { name: 'Leave', signed: { expiresIn: 60 } }, (_req, res) => res.sendStatus(204));
      await page.goto(await listen(express().use(api)));
      await submit(formOf('leave'), '204');
    });

    it('sends the header to its own origin only', async () => {
      await page.goto(home);
      await saveHeader('secret');
      await page.locator('dd:text-is("secret")').waitFor();
      await page.locator('a[data-rel=moved]').click();
      await page.getByText('The request failed').waitFor();
      await page.goBack();
      await page.locator('a[data-rel=help]').click();
      await heading('Help');
      await page.goto(home);
      await page.locator('dd:text-is("secret")').waitFor();
      await page.locator('a[data-rel=away]').click();
      await heading('Elsewhere');
      expect(new Set(seenElsewhere)).to.eql(new Set([undefined]));
      // The page's policy reports the redirect that it stopped.
      faults = faults.filter((fault) => !fault.includes('connect-src'));
    });

    it('changes nothing by a form that is not touched', async () => {
      await page.goto(`${home}/user`);
      await submit(formOf('edit'), '204');
      expect(requests.at(-1).postDataJSON()).to.eql({});
      await formOf('edit').getByLabel('note').fill('');
      await formOf('edit').getByLabel('roles').selectOption('a');
      await submit(formOf('edit'), '204');
      expect(requests.at(-1).postDataJSON()).to.eql({ note: '', roles: ['a'] });
    });

    it('lets only http(s) and relative links be clicked', async () => {
      await page.goto(home);
      const relations = await page.locator('main [data-rel]').evaluateAll((all) => all.map((one) => one.dataset.rel));
      expect(relations).to.have.members(['self', 'away', 'moved', 'help', 'file', 'save']);
      expect(await page.locator('.links').innerText()).to.include('javascript:alert(1)');
    });

    it("fills a path template, and a form whose fields are named as a form's own members", async () => {
      await page.goto(home);
      await formOf('save').getByLabel('action').fill('a');
      await formOf('save').getByLabel('id').fill('7');
      await submit(formOf('save'), '200 OK');
      expect(requests.at(-1).postDataJSON()).to.eql({ action: 'a', id: 7 });
      await formOf('file').getByLabel('id').fill('a/b é');
      await formOf('file').getByRole('button').click();
      await heading('/files/a%2Fb%20%C3%A9');
      expect(await field('id')).to.equal('a/b é');
    });
  });
});
