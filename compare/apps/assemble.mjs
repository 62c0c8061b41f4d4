// Makes the app of a plan, from the public API of one build.
import express from 'express';
import * as parts from './parts.mjs';

const isExpress4 = 'del' in express.application;

const mapValues = (object, change) =>
  object && Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
const defined = (object) => Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

export const describeError = (error) => `${error.code ?? error.name}: ${error.message}`;

/** What `action` gives, or the text of what it throws. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    return { threw: describeError(error) };
  }
}

/** `onServe` is told each route whose handler runs. A declaration that throws is left out, and listed in `refused`. */
export function assemble(build, plan, { onWarning, onServe } = {}) {
  const app = express().set('trust proxy', 'loopback');
  for (const [name, value] of Object.entries(plan.settings ?? {})) {
    app.set(name, name === 'json replacer' ? parts.REPLACERS[value] : value);
  }
  const api = build.hateoas(optionsOf(build, plan.api ?? {}, onWarning));
  for (const name of plan.before ?? []) app.use(wrapper(name));
  for (const name of plan.inside ?? []) api.use(wrapper(name));

  const refused = [];
  const declare = (action) => refused.push(...[attempt(action)?.threw ?? []].flat());
  const routers = mapValues(plan.routers, ({ at, on, ...options }) => build.Router(options));
  const probeIn = (router, place) =>
    router.use((req, res, next) => {
      probe(plan.probe, place, req, res);
      next();
    });
  const everyRouter = plan.probe ? Object.entries({ api, ...routers }) : [];
  for (const [name, router] of everyRouter) probeIn(router, `start of ${name}`);

  const routerOf = (name) => (name ? routers[name] : api);
  for (const [name, { at, on }] of Object.entries(plan.routers ?? {})) {
    for (const path of at) declare(() => routerOf(on).use(path, routers[name]));
  }
  for (const route of plan.routes) declare(() => addRoute(api, routerOf(route.on), route, onServe));
  for (const [name, router] of everyRouter) probeIn(router, `end of ${name}`);

  app.use(plan.mount ?? '/', api);
  probeIn(app, 'after the api');
  app.use((_req, res) => res.status(404).end('Not found'));
  app.use((error, req, res, _next) => {
    probe(plan.probe, 'error handler', req, res);
    res.status(error.status ?? 500).end(describeError(error));
  });
  return { app, api, refused };
}

function addRoute(api, router, route, onServe) {
  const path = isExpress4 ? route.path.replace('{/:year}', '/:year?').replace('*rest', ':rest(*)') : route.path;
  const options = routeOptionsOf(route);
  if (route.declaredBy === 'define' && route.name) {
    const { version, params, title, query } = options;
    const method = route.method.toUpperCase();
    return api.define(route.fullName ?? route.name, path, defined({ method, version, params, title, query }));
  }
  const handle = (req, res, next) => {
    onServe?.(route);
    const act = () => answer(route.send ?? { by: 'end' }, req, res, next);
    if (route.waits) Promise.resolve().then(act).catch(next);
    else act();
  };
  if (route.declaredBy === 'route') return router.route(path)[route.method](options, handle);
  return router[route.method](path, options, handle);
}

/** Says in a header what middleware at this place sees of the request, and what a call of the builder gives there. */
function probe(call, place, req, res) {
  if (!call) return;
  const links = req.links && [attempt(() => callBuilder(req.links, call)), req.links.self()];
  const seen = JSON.stringify([place, links, req.routeName, req.apiVersion, req.valid]);
  res.append('x-probe', seen.replaceAll(/[^ -~]/gu, encodeURIComponent));
}

function optionsOf(build, options, onWarning) {
  const uriList = { mediaTypes: ['text/uri-list'], render: ({ links }) => links.self?.href };
  const formatOf = (name) => (name === 'explorer' ? build.explorer() : (build[name] ?? uriList));
  return defined({
    ...options,
    baseUrl: parts.BASE_URLS[options.baseUrl],
    allowedHosts: options.baseUrl === 'request' ? ['example.com'] : undefined,
    formats: options.formats?.map(formatOf),
    onWarning: options.onWarning && onWarning,
  });
}

function wrapper(name) {
  const [method, change] = parts.WRAPPERS[name];
  return (_req, res, next) => {
    const wrapped = res[method];
    res[method] = function (body) {
      this.append('x-wrapped', `${name} ${typeof body}`);
      return wrapped.call(this, change(body));
    };
    next();
  };
}

function routeOptionsOf({ method, path, on, fullName, send, declaredBy, waits, ...options }) {
  return defined({
    ...options,
    params: options.params && { id: parts.CONSTRAINTS[options.params] },
    deprecated: parts.DEPRECATIONS[options.deprecated],
    allow: parts.GUARDS[options.allow],
    query: parts.QUERIES[options.query],
    body: parts.BODIES[options.body],
    response: parts.RESPONSES[options.response],
    paging: parts.PAGINGS[options.paging],
    links: mapOf(options.links),
    linksAt: mapValues(options.linksAt, mapOf),
  });
}

const mapOf = (map) => mapValues(map, entryOf);

function entryOf(entry) {
  if (Array.isArray(entry)) return entry.map(entryOf);
  if (entry?.function) return parts.LINK_FUNCTIONS[entry.function](entry.route);
  if (!entry?.route) return entry;
  const { values, when, visible } = entry;
  return defined({ ...entry, values: dataOf(values), when: parts.WHENS[when], visible: parts.VISIBLES[visible] });
}

function dataOf(value) {
  if (typeof value === 'string' && value.startsWith('$')) return parts.SPECIAL_VALUES[value];
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(dataOf);
  const { $shape = 'plain', ...fields } = value;
  return parts.SHAPES[$shape](mapValues(fields, dataOf));
}

export function callBuilder(links, { method, route, values, options }) {
  if (method === 'self') return links.self();
  if (method !== 'parse') return links[method](route, dataOf(values), options);
  const parsed = links.parse(links.href(route, dataOf(values), options));
  return parsed && { ...parsed, query: String(parsed.query) };
}

function answer({ by, status, type, call, calls, embedded, ...given }, req, res, next) {
  const data = dataOf(given.data);
  const links = mapOf(given.links);
  const resourcesOf = (rows, map) => (map ? rows.map((row) => req.links.resource(row, map)) : rows);
  if (status) res.status(status);
  if (type) res.type(type);

  switch (by) {
    case 'json':
    case 'send':
    case 'jsonp':
      return res[by](data);
    case 'string':
      return res.type('json').send(JSON.stringify(data));
    case 'resource':
      return res.resource(
        data,
        links,
        embedded && { items: resourcesOf(dataOf(embedded.rows), mapOf(embedded.links)) },
      );
    case 'resourceList':
      return res.json(resourcesOf(data, links));
    case 'resourcesUnderKey':
      return res.json({ items: resourcesOf(data, links) });
    case 'createdAtRoute':
    case 'acceptedAtRoute':
      return res[by](call.route, dataOf(call.values), data, call.options);
    case 'redirectToRoute':
      return res[by](call.route, dataOf(call.values), call.options);
    case 'builder': {
      const built = calls.map((each) => attempt(() => callBuilder(req.links, each)));
      return res.json({ built, name: req.routeName, version: req.apiVersion, valid: req.valid });
    }
    case 'linkHeader': {
      const related = calls.map((each) => attempt(() => callBuilder(req.links, each))).filter((link) => link?.href);
      return res.linkHeader({ ...parts.PAGINGS.page(undefined, req), related }).json([]);
    }
    case 'next':
      return next();
    case 'throw':
      throw new Error('The handler failed.');
    default:
      return res.status(204).end();
  }
}
