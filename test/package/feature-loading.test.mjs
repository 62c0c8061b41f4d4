import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { projectWith } from '../support/packed.mjs';

const SCRIPT = `
  const { once } = require('node:events');
  const express = require('express');
  const { hateoas } = require('express-hypermedia');
  const loaded = () => Object.keys(require.cache).flatMap((file) => /dist[/](?:features|http)[/](signed|revision|embed|entity-tags)/.exec(file)?.[1] ?? []);
  const steps = [];
  const note = () => steps.push([...new Set(loaded())].sort());
  const send = (req, res) => res.json({ id: 1 });
  const api = hateoas().get('/:id', { name: 'A', links: { self: 'A' } }, send);
  const server = express().use(api).listen(0, '127.0.0.1', async () => {
    const [response] = await once(require('node:http').get({ port: server.address().port, host: '127.0.0.1', path: '/1', agent: false }), 'response');
    await response.toArray();
    server.close();
    api.verify({ strict: 'all' });
    api.openapi({ title: 'Shop' });
    note();
    api.put('/:id', { ifMatch: 'required' }, send);
    note();
    hateoas({ signingKeys: ['k'.repeat(32)] });
    note();
    api.get('/', { embed: ['self'] }, send);
    note();
    console.log(JSON.stringify({ status: response.statusCode, steps }));
  });
`;

it('loads the code of signed, revision and embed only for an api that uses them', async () => {
  const { folder } = projectWith(5, { 'main.cjs': SCRIPT });
  const { stdout, stderr } = await runNode(['main.cjs'], { cwd: folder });
  expect(stderr).to.equal('');
  expect(JSON.parse(stdout)).to.eql({
    status: 200,
    steps: [
      [],
      ['entity-tags', 'revision'],
      ['entity-tags', 'revision', 'signed'],
      ['embed', 'entity-tags', 'revision', 'signed'],
    ],
  });
});
