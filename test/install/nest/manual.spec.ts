// The examples of the manual, which ../nest.test.mjs has put in guide/ and reference/.
import { readFileSync } from 'node:fs';
import { Test } from '@nestjs/testing';
import { expect } from 'chai';
import { AppModule } from './guide/app.module.js';
import { CupsController, OldCupsController } from './reference/cups.js';
import { HomeController } from './reference/home.js';
import { Mailer } from './reference/mailer.js';
import { hypermedia } from './reference/settings.js';
import { TeasController } from './reference/teas.js';
import { listen, start } from './support.js';

describe("the guide's app", () => {
  const startGuide = async () =>
    listen((await Test.createTestingModule({ imports: [AppModule] }).compile()).createNestApplication());

  it('answers the POST as the guide shows', async () => {
    const { http } = await startGuide();
    const guide = readFileSync(`${process.env.MANUAL}/guides/nest.md`, 'utf8');
    const [, status, location, body] = /```http\nHTTP\/1.1 (\d+).*\nLocation: (.*)\n([^`]*)/.exec(guide)!;
    await http
      .post('/cats')
      .send({ name: 'Felix' })
      .expect('Location', location)
      .expect(Number(status), JSON.parse(body));
    expect((await http.get('/cats')).body.items[1]).to.deep.equal(JSON.parse(body));
  });

  it('embeds the record, needs its ETag for a PUT, and serves its file only through the link', async () => {
    const { http } = await startGuide();
    const { _links } = (await http.get('/cats/1?embed=record').expect(200)).body._embedded.record;
    const { etag } = (await http.get(_links.self.href)).headers;
    for (const status of [200, 412]) {
      await http.put(_links.update.href).set('If-Match', etag).send({ notes: 'Thin' }).expect(status);
    }
    expect(String((await http.get(_links.file.href).expect(200)).body)).to.equal('Thin');
    await http.get('/cats/1/record/file').expect(403);
  });
});

describe("the reference's examples", () => {
  it('give the links that it describes', async () => {
    const { app, http, api } = await start({
      options: false,
      imports: [hypermedia],
      controllers: [TeasController, OldCupsController, CupsController, HomeController],
      providers: [Mailer],
      main: (app) => app.enableVersioning(),
    });
    await http
      .get('/teas/7')
      .expect({ id: '7', _links: { self: { href: 'https://example.com/teas/7', title: 'A tea' } } });
    await http.get('/').expect({ name: 'Tea shop', _links: { cups: { href: 'https://example.com/v1/cups' } } });
    expect(api().links({ version: '2' }).href('Cups.findAll')).to.equal('https://example.com/v2/mugs');
    expect(app.get(Mailer).textFor(7)).to.equal('Try our new tea: https://example.com/teas/7');
  });
});
