// Starts an app of 200 routes, answers one request, and prints the CPU time that the process has spent.
// Given the directory of a build, it names and verifies the routes. Else it is plain Express.
const express = require('express');

const KINDS = 50;
const [dist] = process.argv.slice(2);
const unused = (_req, res) => res.end();

function named() {
  const api = require(dist).hateoas();
  for (let kind = 0; kind < KINDS; kind++) {
    const links = { self: `Get${kind}`, update: `Update${kind}`, collection: `List${kind}` };
    api.get(`/things${kind}`, { name: `List${kind}`, links }, unused);
    api.post(`/things${kind}`, { name: `Create${kind}` }, unused);
    api.get(`/things${kind}/:id`, { name: `Get${kind}`, links }, (req, res) => res.json({ id: req.params.id }));
    api.put(`/things${kind}/:id`, { name: `Update${kind}`, links }, unused);
  }
  api.verify();
  return api;
}

function plain() {
  const router = express.Router();
  for (let kind = 0; kind < KINDS; kind++) {
    router.get(`/things${kind}`, unused);
    router.post(`/things${kind}`, unused);
    router.get(`/things${kind}/:id`, ({ params: { id } }, res) => {
      const href = `/things${kind}/${encodeURIComponent(id)}`;
      res.json({
        id,
        _links: { self: { href }, update: { href, method: 'PUT' }, collection: { href: `/things${kind}` } },
      });
    });
    router.put(`/things${kind}/:id`, unused);
  }
  return router;
}

const app = express().use(dist ? named() : plain());

import('../connection.mjs').then(async ({ connect }) => {
  const { send, read } = connect(app);
  const request = { url: `/things${KINDS - 1}/7` };
  await send(request);
  const { user, system } = process.cpuUsage();
  const { status, body } = await read(request);
  console.log(JSON.stringify({ spent: user + system, response: { status, body } }));
});
