// Our parsers take linear time: four times the input costs about four times as much, where quadratic is sixteen.
import { parseHost, readForwarded, readPrefix } from '../dist/http/forwarded.js';
import { readLinkHeader } from '../dist/http/link-header.js';
import { rankTypes } from '../dist/http/media-types.js';
import { escapePath, splitTarget } from '../dist/http/urls.js';
import { express4 } from '../dist/paths/syntax.js';
import { RequestVersion } from '../dist/versions/request-version.js';
import { readVersioning } from '../dist/versions/versioning.js';
import { format, goal, interleave, printTable, time } from './measure.mjs';

const MOST = 8;
const policy = readVersioning({}, '');

const PARSERS = {
  'A declared path (Express 4)': (text) => express4.parse(text),
  "A request's path": (text) => escapePath(splitTarget(`/${text}`).path),
  Versions: (text) =>
    new RequestVersion(
      { table: { versioning: policy, versions: ['1.0'] } },
      { url: `/?${text}`, headers: { 'api-version': text, accept: `application/json;${text}` } },
    ),
  '`Accept`': (text) => rankTypes(text, ['application/hal+json', 'application/json', 'text/html']),
  '`Forwarded`, host and prefix': (text) => [
    readForwarded(text),
    parseHost(text),
    readPrefix({ 'x-forwarded-prefix': text }),
  ],
  '`Link` (the crawler)': readLinkHeader,
};

// Each is repeated to fill the input, which then ends in a character that spoils a match.
const PIECES = [
  ...' ,;="\\/.:(*%&<a1é',
  ...[
    'a=b;',
    'a/b,',
    '*/*;q=1,',
    '"\\',
    '/:a',
    ':a(',
    '/:a?',
    '/.',
    '%2e',
    '1.',
    '-a',
    '<a>"',
    '<a>;',
    'api-version=1&',
  ],
];
const inputOf = (piece, size) => `${piece.repeat(size / piece.length)}\0`;

const rows = [];
for (const [name, parse] of Object.entries(PARSERS)) {
  let [slowest, steepest] = [0, 0];
  for (const piece of PIECES) {
    const inputs = { small: inputOf(piece, 4096), large: inputOf(piece, 16_384) };
    const { small, large } = await interleave(9, inputs, (text) => {
      const took = time(() => {
        for (let call = 0; call < 8; call++) parse(text);
      });
      return took / 8;
    });
    slowest = Math.max(slowest, large);
    // Below this, the clock's own noise decides the factor.
    if (large > 0.05) steepest = Math.max(steepest, large / small);
  }
  rows.push([name, format(slowest, 1), format(steepest, 1), goal(`≤ ${MOST}`, steepest <= MOST)]);
}
printTable(['Parser', 'Slowest 16 KB (ms)', 'Steepest, 4 to 16 KB', 'Goal'], rows);
