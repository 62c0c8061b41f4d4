// Splits what differs between two builds into single differences, so that an intended one can't cover for another.

/**
 * A difference has the `subject`, `request` and `route` of its observation, and:
 * - `part`: 'status', 'header', 'body', 'warning', 'finding' or 'threw';
 * - `path`: a header's name, or the keys that lead to the place in a JSON body;
 * - `was` and `is`: the two values, with `undefined` for one that is absent;
 * - `old` and `now`: the two whole outputs.
 */
export function differencesOf(oldSeen, newSeen) {
  // The lists differ in length only where one build refused the api itself, which the first observation shows.
  return oldSeen.slice(0, newSeen.length).flatMap(({ output: old, ...observation }, index) => {
    const { output: now, route = observation.route } = newSeen[index];
    return [...changesOf(old, now, observation.request)].map((change) => ({
      path: [],
      ...observation,
      index,
      route,
      ...change,
      old,
      now,
    }));
  });
}

function* changesOf(old, now, request) {
  if (old.threw !== now.threw) yield { part: 'threw', was: old.threw, is: now.threw };
  if (old.status !== now.status) yield { part: 'status', was: old.status, is: now.status };
  for (const name of keysOfBoth(old.headers ?? {}, now.headers ?? {})) {
    const [was, is] = [old.headers[name], now.headers[name]];
    const followsBody = /^(content-length|etag)$/i.test(name) && old.body !== now.body && was && is;
    if (was !== is && !followsBody) yield { part: 'header', path: [name], was, is };
  }
  if (old.body !== now.body) {
    const changes = [...bodyChanges(old.body ?? '', now.body ?? '')];
    yield* (changes.length > 0 ? changes : [{ was: old.body, is: now.body }]).map((each) => ({
      part: 'body',
      ...each,
    }));
    const length = now.headers?.['Content-Length'];
    if (length && request.method !== 'HEAD' && Number(length) !== Buffer.byteLength(now.body)) {
      yield { part: 'header', path: ['Content-Length'], was: old.headers['Content-Length'], is: length };
    }
  }
  for (const change of listChanges(old.warnings, now.warnings)) yield { part: 'warning', ...change };
  for (const change of listChanges(old.findings, now.findings)) yield { part: 'finding', ...change };
}

const keysOfBoth = (one, other) => new Set([...Object.keys(one), ...Object.keys(other)]);

export function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function bodyChanges(was, is) {
  const [oldValue, newValue] = [parsed(was), parsed(is)];
  if (oldValue !== undefined && newValue !== undefined) return jsonChanges(oldValue, newValue, []);
  return listChanges(was.split('\n'), is.split('\n'));
}

function* jsonChanges(was, is, path) {
  const areAlike = was && is && typeof was === 'object' && was.constructor === is.constructor;
  if (!areAlike) {
    if (was !== is) yield { path, was, is };
    return;
  }
  if (Array.isArray(was) && was.length !== is.length) {
    // By index, one item more or less would make all after it differ.
    const [oldItems, newItems] = [was, is].map((items) => items.map((item) => JSON.stringify(item)));
    const changes = [...listChanges(oldItems, newItems, () => false)];
    for (const change of changes) yield { path: [...path, '(item)'], was: parsed(change.was), is: parsed(change.is) };
    return;
  }
  const [oldOrder, newOrder] = [
    [was, is],
    [is, was],
  ].map(([one, other]) => Object.keys(one).filter((key) => key in other));
  if (String(oldOrder) !== String(newOrder)) yield { path: [...path, '(order of keys)'], was: oldOrder, is: newOrder };
  for (const key of keysOfBoth(was, is)) yield* jsonChanges(was[key], is[key], [...path, key]);
}

/** The lines that only one list has, or has more often. One that went and one that came are a pair if they have one topic. */
function* listChanges(oldLines = [], newLines = [], arePair = (one, other) => topicOf(one) === topicOf(other)) {
  const added = [...newLines];
  const take = (fits) => added.splice(added.findIndex(fits) >>> 0, 1)[0];
  const removed = oldLines.filter((line) => take((other) => other === line) === undefined);
  for (const was of removed) yield { was, is: take((other) => arePair(was, other)) };
  for (const is of added) yield { was: undefined, is };
}

/** A message's code, the first name that it quotes, and the place that it ends with. */
const topicOf = (line) => [firstWord(line), /".*?"/.exec(line), /This is .*/.exec(line)].join();
const firstWord = (line) => /\w+/.exec(line)?.[0];

/** The heading under which like differences stand together. */
export function kindOf({ subject, part, path, was, is }) {
  const change = was === undefined ? 'added' : is === undefined ? 'removed' : 'changed';
  if (part === 'status') return `${subject}: status ${was} became ${is}`;
  if (part === 'header') return `${subject}: header ${path[0]} ${change}`;
  if (part !== 'body') return `${subject}: ${part} ${firstWord(was ?? is)} ${change}`;
  const place = path.includes('_links') ? 'links' : path.length > 0 ? 'JSON' : 'text';
  return `${subject}: ${place} ${change}`;
}
