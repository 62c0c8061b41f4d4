// Follows each page from top to bottom, as a reader would, and compares each output with the one that the page shows.
import { expect } from 'chai';
import { emittedBy } from '../support/apps.mjs';
import { examplesOf, isCode, pages } from './pages.mjs';
import { inRequestToShop } from './shop.mjs';
import { Terminal } from './terminal.mjs';

const OUTPUTS = ['http', 'json', 'text'];
const RESULT = /^(\S.*);\s+\/\/ => (.+)$/gm;

const compact = (text) => (/^[{[]/.test(text) ? JSON.stringify(JSON.parse(text)) : text.trim());

/** A page may wrap a line, and write … for what it leaves out. */
function expectText(text, shown) {
  const [actual, wanted] = [text, shown].map((each) => each.trim().replace(/\s+/g, ' '));
  const parts = wanted.split('…').map((part) => part.trim().replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  if (!new RegExp(`^${parts.join('.*')}$`).test(actual)) expect(actual).to.equal(wanted);
}

function expectOutput({ text, response, showsHead }, { language, code }) {
  expect(language === 'http', 'curl has -i where the headers are shown').to.equal(Boolean(showsHead));
  if (language === 'text') return expectText(text, code);
  if (language === 'json') return expect(compact(text)).to.equal(compact(code));
  const [head, body] = code.trim().split(/\n\n([^]*)/);
  const [status, ...headers] = head.split('\n');
  expect(`HTTP/1.1 ${response.statusCode} ${response.statusMessage}`, text).to.equal(status);
  for (const [name, value] of headers.map((line) => line.split(/: (.*)/))) {
    expect(response.headers[name.toLowerCase()], name).to.equal(value);
  }
  if (body) expect(compact(text)).to.equal(compact(body));
}

async function runCommands(terminal, { code }, next) {
  const lines = code.replaceAll('\\\n', '').trim().split('\n');
  const shown = OUTPUTS.includes(next?.language) ? next : undefined;
  for (const [index, line] of lines.entries()) {
    const result = await terminal.run(line.replace(/ +# .*/, ''));
    if (!result) continue;
    if (shown && index === lines.length - 1) expectOutput(result, shown);
    else if (result.error) throw result.error;
    else if (result.response) expect(result.response.statusCode, result.text).to.be.below(400);
  }
}

/** Turns each `call(); // => value` into an assertion. */
async function runResults({ code }) {
  const body = code.replace(RESULT, 'expect($1).to.eql($2);');
  expect(body, 'a result stands after a call of one line').not.to.include('// => ');
  const source = `export default ({ api, req, res, product, expect }) => {${body}\n}`;
  const { default: example } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
  await inRequestToShop((names) => example({ ...names, expect }));
}

const hasResults = (block) => isCode(block) && !block.file && block.code.includes('// => ');

async function follow(blocks) {
  const terminal = new Terminal();
  const hasFiles = blocks.some(({ file }) => file);
  try {
    for (const [index, block] of blocks.entries()) {
      try {
        if (block.file) terminal.save(block.file, block.code);
        else if (hasResults(block)) await runResults(block);
        else if (hasFiles && block.language === 'sh') await runCommands(terminal, block, blocks[index + 1]);
      } catch (error) {
        error.message = `${block.where}: ${error.message}`;
        throw error;
      }
    }
  } finally {
    terminal.close();
  }
}

describe("the manual's examples", () => {
  for (const page of pages) {
    const blocks = examplesOf(page);
    if (!blocks.some((block) => block.file || hasResults(block))) continue;
    it(`give the output shown in ${page.path}, and no warning`, async () => {
      expect((await emittedBy(() => follow(blocks))).map(String)).to.eql([]);
    });
  }
});
