// Draws the plan of an app and of its requests. A plan is plain JSON, so that it can be printed and cut down.
import * as parts from './parts.mjs';
import { randomFrom } from './random.mjs';

const namesOf = Object.keys;
const UUID = '0b9f6c1e-3a52-4c7d-9e10-5f2a8d4b6c71';

/** In the order of declaration. Paths are as Express 5 writes them. */
const ROUTES = [
  ['Root', 'get', '/'],
  ['Items', 'get', '/items'],
  ['AddItem', 'post', '/items'],
  ['MyItem', 'get', '/items/me'],
  ['Item', 'get', '/items/:id'],
  ['PutItem', 'put', '/items/:id'],
  ['PatchItem', 'patch', '/items/:id'],
  ['DeleteItem', 'delete', '/items/:id'],
  ['Parts', 'get', '/items/:id/parts'],
  ['AddPart', 'post', '/items/:id/parts'],
  ['Part', 'get', '/items/:id/parts/:partId'],
  ['Owner', 'get', '/owners/:ownerId'],
  ['Category', 'get', '/categories/:id'],
  ['Note', 'get', '/notes/id/:id'],
  ['File', 'get', '/files/*rest'],
  ['Log', 'get', '/log{/:year}'],
  ['Span', 'get', '/spans/:from-:to'],
];

const ODD_VALUES = [
  ...[0, -1, 1.5, 1e21, true, null, '', '.', '..', '07', 'me', 'a/b', 'a b', '50%', 'é😀', 'a-b', '"<&>\\', UUID],
  ...[['a', 'b'], { a: 1 }, ...namesOf(parts.SPECIAL_VALUES)],
];
const QUERY_STRINGS = ['q=tea', 'page=3&tag=a&tag=b', 'q=a%20b&token=t', 'page=x', 'f={a|b}', 'filter[state]=open'];
const ACCEPTS = [
  ...['application/json', 'application/hal+json', 'application/hal+json', 'application/prs.hal-forms+json'],
  ...['application/vnd.siren+json', 'text/html', 'text/uri-list', 'application/hal+json;v=2.0'],
];

const keysOf = (path) => [...path.matchAll(/(?<!v)[:*](\w+)/g)].map((match) => match[1]);

export function planOf(seed) {
  const random = randomFrom(seed);
  const isVersioned = random.chance(0.55);
  const routers = drawRouters(random, isVersioned);
  const routes = drawRoutes(random, routers, isVersioned);
  const targets = routes.filter((route) => route.name);
  for (const route of routes) Object.assign(route, drawAnswer({ ...random, targets, isVersioned }, route));

  // Replacers and wrappers go wrong together, so some apps get more of both.
  const meddling = random.chance(0.2) ? 0.8 : 0.15;
  const plan = {
    settings: {
      'json spaces': random.maybe(0.1, [2]),
      'json escape': random.maybe(0.1, [true]),
      'json replacer': random.maybe(meddling, namesOf(parts.REPLACERS)),
      'query parser': random.maybe(0.1, ['simple', 'extended']),
      etag: random.maybe(0.1, [false]),
    },
    before: random.chance(meddling) ? random.times(1, 2, () => random.pick(namesOf(parts.WRAPPERS))) : undefined,
    inside: random.chance(meddling * 0.7) ? random.times(1, 2, () => random.pick(namesOf(parts.WRAPPERS))) : undefined,
    mount: random.maybe(0.7, ['/api', '/api', '/org/:org']),
    api: drawOptions(random, isVersioned),
    probe: random.chance(0.3) ? drawCall({ ...random, targets, isVersioned }) : undefined,
    routers,
    routes,
  };
  plan.requests = routes.flatMap((route) => random.times(2, 4, () => drawRequest(random, plan, route, isVersioned)));
  return JSON.parse(JSON.stringify(plan));
}

function drawOptions({ maybe, chance, some }, isVersioned) {
  const versioning = {
    versions: maybe(0.3, [['3.0']]),
    default: maybe(0.3, ['latest', 'none', '2.0']),
    sources: maybe(0.15, [
      ['path', 'header'],
      ['path', 'query'],
    ]),
    deprecated: maybe(0.3, [{ '1.0': parts.DEPRECATIONS.full }]),
  };
  return {
    version: isVersioned ? maybe(0.2, ['1.0+']) : undefined,
    versioning: isVersioned ? versioning : undefined,
    jsonLinks: maybe(0.12, [false]),
    baseUrl: maybe(0.3, namesOf(parts.BASE_URLS)),
    mountPath: maybe(0.12, ['/public']),
    forwarded: maybe(0.1, [true]),
    dropQuery: maybe(0.15, [['token']]),
    methodNotAllowed: maybe(0.3, [true]),
    checkResponses: maybe(0.15, [true]),
    formats: chance(0.4) ? ['hal', ...some(0.6, ['halForms', 'siren', 'explorer', 'uriList'])] : undefined,
    onWarning: maybe(0.6, [true]),
  };
}

/** Routers by name. One with no `on` is mounted on the api. */
function drawRouters({ maybe, chance, pick }, isVersioned) {
  const routers = {};
  if (isVersioned) {
    const at = pick([['/v:version'], ['/v:version'], ['/v1', '/v2'], ['/']]);
    routers.versioned = { at, version: pick(['1.0+', '1.0+', ['1.0', '2.0']]) };
  }
  if (chance(0.45)) {
    const at = pick([['/t/:tenant'], ['/t/:tenant'], ['/t/:tenant', '/mine']]);
    routers.tenant = { at, on: isVersioned ? maybe(0.6, ['versioned']) : undefined, mergeParams: maybe(0.5, [true]) };
  }
  if (chance(0.25)) {
    routers.fixed = { at: ['/store'], on: maybe(0.5, namesOf(routers)), namePrefix: maybe(0.5, ['s.']) };
  }
  return routers;
}

function drawRoutes({ maybe, chance, pick }, routers, isVersioned) {
  const places = [undefined, ...namesOf(routers), ...namesOf(routers)];
  const usualPlace = pick(places);
  return ROUTES.filter(([name]) => name === 'Item' || chance(0.45))
    .flatMap(([name, method, path]) => {
      const on = chance(0.75) ? usualPlace : pick(places);
      const draw = (version) => ({
        name: name === 'Item' || chance(0.95) ? name : undefined,
        method,
        path,
        on,
        version,
        params: path.includes(':id') ? maybe(0.4, ['int', 'int', ...namesOf(parts.CONSTRAINTS)]) : undefined,
        declaredBy: maybe(0.15, ['route', 'route', 'define']),
        waits: maybe(0.15, [true]),
        order: maybe(0.08, [-1, 1]),
        title: maybe(0.15, ['A "title" <é>']),
        deprecated: maybe(0.1, namesOf(parts.DEPRECATIONS)),
        allow: maybe(0.22, ['user', 'params', 'params', ...namesOf(parts.GUARDS)]),
        query: method === 'get' ? maybe(0.15, namesOf(parts.QUERIES)) : undefined,
        body: method.startsWith('p') ? maybe(0.6, namesOf(parts.BODIES)) : undefined,
        response: maybe(0.2, namesOf(parts.RESPONSES)),
      });
      if (!isVersioned) return [draw(maybe(0.01, ['2.0+']))];
      if (chance(0.2)) return [draw('1.0+'), draw('2.0+')];
      return [draw(maybe(0.25, ['1.0+', '2.0+', ['1.0'], ['1.0', '2.0']]))];
    })
    .map((route) => ({ ...route, fullName: route.name && prefixOf(routers, route.on) + route.name }));
}

const prefixOf = (routers, name) =>
  name ? prefixOf(routers, routers[name].on) + (routers[name].namePrefix ?? '') : '';

/** The options of a route that concern links, and what its handler does. */
function drawAnswer(random, route) {
  const { chance, maybe, pick, times } = random;
  const row = () => drawRow(random);
  const rows = () => times(0, 3, () => (chance(0.05) ? pick([null, 7, 'text', []]) : row()));
  const map = () => drawMap(random, route);
  const links = chance(0.8) ? map() : undefined;
  const paging = maybe(0.15, namesOf(parts.PAGINGS));
  const status = route.method === 'post' ? maybe(0.8, [201]) : maybe(0.08, [201, 202, 404]);
  const call = () => drawCall(random);

  const plain = () => {
    const by = maybe(0.25, ['send', 'send', 'send', 'jsonp', 'string']) ?? 'json';
    const type = maybe(0.04, ['application/vnd.shop+json']);
    return { links, paging, send: { by, status, type, data: chance(0.5) ? row() : rows() } };
  };
  const enveloped = () => {
    const [data, paths] = pick([
      () => [{ data: row() }, ['data']],
      () => [{ items: rows(), total: 7 }, ['items']],
      () => [{ items: rows(), total: 7 }, ['items', 'items.owner']],
      () => [{ data: { item: row(), items: rows() } }, ['data.item', 'data.items']],
      () => [row(), ['owner']],
      () => [{ data: { item: row() } }, [pick(['dtaa', 'data.itme'])]],
    ])();
    return {
      links: chance(0.3) ? links : undefined,
      linksAt: Object.fromEntries(paths.map((path) => [path, map()])),
      locationAt: maybe(0.1, paths),
      paging,
      send: { by: pick(['json', 'json', 'json', 'resource']), status, data },
    };
  };
  const resource = () => {
    const embedded = chance(0.6) ? { rows: rows(), links: chance(0.85) ? map() : undefined } : undefined;
    return { links, paging, send: { by: 'resource', status, data: row(), links: maybe(0.6, [map()]), embedded } };
  };
  const resources = () => {
    const by = pick(['resourceList', 'resourcesUnderKey']);
    return { links: maybe(0.6, [links]), send: { by, status, data: times(1, 3, row), links: map() } };
  };
  const located = () => {
    const by = pick(['createdAtRoute', 'createdAtRoute', 'acceptedAtRoute', 'redirectToRoute']);
    return { links, send: { by, call: call(), data: chance(0.8) ? row() : undefined } };
  };
  const built = () => ({ send: { by: pick(['builder', 'builder', 'linkHeader']), calls: times(2, 5, call) } });
  const unanswered = () => ({ links, send: { by: pick(['next', 'next', 'throw', 'end']) } });
  const kinds = [plain, plain, plain, plain, enveloped, enveloped, resource, resource, resources, located, built];
  return chance(0.06) ? unanswered() : pick(route.method === 'post' ? [...kinds, located, located] : kinds)();
}

function drawRow({ chance, maybe, pick, between }) {
  const value = (usual) => (chance(0.12) ? pick(ODD_VALUES) : usual);
  const shape = () => maybe(0.4, ['class', 'class', 'toJSON', ...namesOf(parts.SHAPES)]);
  return {
    $shape: shape(),
    _links: maybe(0.04, [{ stored: { href: '/stored' } }]),
    id: value(between(1, 4)),
    partId: chance(0.7) ? value(between(5, 6)) : undefined,
    ownerId: chance(0.85) ? value(9) : undefined,
    name: pick(['Tea', 'Tea', '', '<b>&\u2028"']),
    price: pick([5, 1000]),
    secret: maybe(0.5, ['hash']),
    tenant: maybe(0.15, ['acme', 'zeta']),
    owner: chance(0.5) ? pick([null, { $shape: shape(), id: value(8), secret: 'hash' }, { id: 8 }]) : undefined,
    ...(chance(0.4) && { rest: pick(['a/b c', ['a', 'b/c']]), year: value(2026), from: value(1), to: value(2) }),
    7: maybe(0.04, ['a key that sorts first']),
    _embedded: maybe(0.03, [{ stored: [] }]),
    _templates: maybe(0.02, [{}]),
  };
}

function drawMap(random, route) {
  const { chance, pick, some, targets } = random;
  const map = {};
  if (chance(0.8)) {
    const usual = targets.filter(({ name }) => ['Item', 'Part', route.name].includes(name));
    const self = pick(usual);
    const fields = self.name === 'Part' && chance(0.6) ? { partId: 'id' } : undefined;
    map.self = chance(0.2) ? drawEntry(random) : fields ? { route: self.fullName, fields } : self.fullName;
  }
  for (const relation of some(0.45, ['up', 'edit', 'related', 'ex:"odd"'])) map[relation] = drawEntry(random);
  return map;
}

function drawEntry(random) {
  const { chance, maybe, pick, times, targets } = random;
  const target = pick(targets);
  const route = chance(0.004) ? 'Nowhere' : target.fullName;
  if (chance(0.3)) return route;
  if (chance(0.15)) return { function: pick(['to', ...namesOf(parts.LINK_FUNCTIONS)]), route };
  if (chance(0.08)) return pick([{ href: 'https://example.org/terms', title: 'Terms' }, null, false]);
  if (chance(0.08)) return times(0, 2, () => drawEntry(random)).flat();

  const entry = { route, ...drawLinkOptions(random) };
  const put = (option, key, value) => (entry[option] = { ...entry[option], [key]: value });
  for (const key of [...keysOf(target.path), ...(target.on === 'tenant' && chance(0.3) ? ['tenant'] : [])]) {
    if (chance(0.4)) put('fields', key, pick([key, 'id', 'ownerId', 'owner.id']));
    else if (chance(0.2)) put('values', key, chance(0.2) ? pick(ODD_VALUES) : 3);
    else if (chance(0.25)) entry.inherit = [...(entry.inherit ?? []), key];
  }
  if (chance(0.12)) put('fields', pick(['q', 'q', 'tenatn']), 'name');
  if (chance(0.08)) put('values', 'page', 2);
  return {
    ...entry,
    when: maybe(0.2, ['cheap', ...namesOf(parts.WHENS)]),
    visible: maybe(0.12, namesOf(parts.VISIBLES)),
  };
}

function drawLinkOptions({ maybe, isVersioned }) {
  return {
    title: maybe(0.12, ['Über "it"']),
    type: maybe(0.04, ['text/csv']),
    version: isVersioned ? maybe(0.12, ['1.0', '2.0']) : undefined,
    query: maybe(0.1, [{ q: 'a b' }, { tag: ['a', 'b'] }, { filter: { state: 'open' } }]),
    fragment: maybe(0.05, ['a b']),
  };
}

/** A call of the link builder. */
function drawCall(random) {
  const { chance, pick, targets } = random;
  const target = pick(targets);
  const keys = [...keysOf(target.path).filter(() => chance(0.92)), ...random.some(0.15, ['tenant', 'q'])];
  if (chance(0.1)) keys.reverse();
  return {
    method: pick(['href', 'href', 'to', 'to', 'template', 'template', 'url', 'parse', 'self']),
    route: target.fullName,
    values: Object.fromEntries(keys.map((key) => [key, chance(0.2) ? pick(ODD_VALUES) : pick([1, 2, '3'])])),
    options: chance(0.4) ? drawLinkOptions(random) : undefined,
  };
}

function drawRequest({ chance, maybe, pick }, plan, route, isVersioned) {
  const mountOf = (name) =>
    name ? mountOf(plan.routers[name].on) + pick(plan.routers[name].at).replace(/\/$/, '') : '';
  const version = () => maybe(0.1, ['3', '9', 'x']) ?? pick(['1', '2', '2.0']);
  const path = ((plan.mount ?? '') + mountOf(route.on) + route.path)
    .replace(':version', version)
    .replace(':tenant', () => pick(['acme', 'acme', 'acme', 'zeta', 'a%20b', '%61cme']))
    .replace(':id', () => (route.params === 'uuid' ? UUID : (maybe(0.1, ['07', 'a%2Fb', '%zz']) ?? pick(['1', '2']))))
    .replace('{/:year}', () => pick(['', '/2026']))
    .replace('*rest', 'a/b%20c')
    .replace(/:\w+/g, '5');
  const query = [
    maybe(route.query ? 0.8 : 0.25, QUERY_STRINGS),
    isVersioned && chance(0.2) && `api-version=${version()}`,
  ].filter(Boolean);
  const method = maybe(0.1, ['HEAD', 'OPTIONS', 'OPTIONS', 'DELETE']) ?? route.method.toUpperCase();
  return {
    method,
    url: path + (chance(0.03) ? '/' : '') + (query.length > 0 ? `?${query.join('&')}` : ''),
    headers: {
      accept: maybe(plan.api.formats || plan.api.jsonLinks === false ? 0.7 : 0.25, ACCEPTS),
      'api-version': isVersioned && chance(0.3) ? version() : undefined,
      'x-user': maybe(0.7, ['ann']),
      'x-forwarded-prefix': plan.api.forwarded && maybe(0.7, ['/edge']),
      'if-none-match': maybe(0.02, ['*']),
    },
    body: method.startsWith('P') ? (maybe(0.15, ['{}', '{"name":7}', '{"name"']) ?? '{"name":"Tea"}') : undefined,
  };
}
