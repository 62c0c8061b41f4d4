import { inspect } from 'node:util';

const MAX_SEEDS = 8;
const MAX_LENGTH = 500;

/** Prints what one run found. */
export function report(title, { observations, intended, unintended }) {
  const kinds = Object.entries(unintended).sort(([one], [other]) => one.localeCompare(other));
  console.log(`\n# ${title}: ${observations} outputs, ${kinds.length} kinds of unintended difference`);
  for (const [result, count] of Object.entries(intended)) console.log(`Intended, ${count} times: ${result}`);
  for (const [kind, { count, seeds, examples }] of kinds) {
    const more = seeds.length > MAX_SEEDS ? ' and more' : '';
    console.log(`\n## ${kind}: ${count} times, with the seeds ${seeds.slice(0, MAX_SEEDS).join(', ')}${more}`);
    examples.forEach(printExample);
  }
}

function printExample({ seed, plan, difference: { request, route, part, path, was, is, old, now } }) {
  const print = (label, text) =>
    text && console.log(`  ${label.padEnd(8)}${text.replaceAll('\n', `\n${' '.repeat(10)}`)}`);
  const [wasText, isText] = excerpts(was, is);
  print('seed', String(seed));
  print('request', request && `${request.method} ${request.url}`);
  print('route', route && `${route.method.toUpperCase()} ${route.path}`);
  print('at', path.join('.'));
  print('was', wasText);
  print('is', isText);
  if (request && (part !== 'body' || path.length > 0)) {
    print('before', `${old.status} ${old.body.slice(0, MAX_LENGTH)}`);
    print('after', `${now.status} ${now.body.slice(0, MAX_LENGTH)}`);
  }
  print('app', plan && inspect(plan, { depth: null, breakLength: 130, compact: 9 }));
}

/** Both values as text. Long ones start shortly before the first character in which they differ. */
function excerpts(...values) {
  const [one, other] = values.map((value) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? '(none)')));
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const start = same > MAX_LENGTH / 2 ? same - 100 : 0;
  return [one, other].map((text) => (start ? '…' : '') + (text.slice(start, start + MAX_LENGTH) || '(empty)'));
}
