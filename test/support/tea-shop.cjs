// A small app that uses each part of the package that loads late. Tests copy it into projects of their own.
const express = require('express');
const { explorer, hal, halForms, hateoas, routeDebugger, Router, siren } = require('express-hypermedia');

exports.createShop = function createShop(options) {
  const teas = [];
  const links = { self: 'GetTea', collection: 'ListTeas' };
  const body = {
    type: 'object',
    required: ['name'],
    properties: { name: { type: 'string', minLength: 1 }, grower: { type: 'string', format: 'email' } },
  };

  const router = Router({ version: '1.0' })
    .get('/teas', { name: 'ListTeas' }, (req, res) => {
      const paging = req.links.page({ page: 1, size: 10, total: teas.length });
      res.resource({}, { ...paging, create: 'CreateTea' }, { teas: teas.map((tea) => req.links.resource(tea, links)) });
    })
    .post('/teas', { name: 'CreateTea', body }, (req, res) => {
      const tea = { ...req.valid.body, id: teas.length + 1 };
      teas.push(tea);
      res.createdAtRoute('GetTea', { id: tea.id }, tea);
    })
    .get('/teas/:id', { name: 'GetTea', params: { id: 'int' }, links }, (req, res) =>
      res.json(teas[req.valid.params.id - 1]),
    );

  const api = hateoas({ formats: [hal, halForms, siren, explorer()], ...options })
    .use('/v:version', router)
    .get('/openapi.json', (_req, res) => res.json(api.openapi({ title: 'Teas', version: '1.0' })))
    .get('/routes', routeDebugger());
  api.verify();
  return { api, app: express().use('/api', api) };
};
