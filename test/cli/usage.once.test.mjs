import { expect } from 'chai';
import { origin } from '../support/apps.mjs';
import { runCommand } from '../support/command.mjs';

// Each is refused before a module is loaded or a request is made.
const WRONG_CALLS = [
  [['rutes', 'api.js'], '"rutes" is no command. Did you mean "routes"?'],
  [['routes', 'api.js', '--strict'], '"routes" takes no --strict. See --help.'],
  [['routes', 'api.js', '--colour'], "Unknown option '--colour'. See --help."],
  [['routes', 'a.js', 'b.js'], '"routes" takes one module. See --help.'],
  [['crawl'], '"crawl" takes one URL. See --help.'],
  [['crawl', 'api.js'], '"api.js" is no http(s) URL. Give one such as http://localhost:3000/api.'],
];

describe('a wrong call of the command', () => {
  const expectRefused = async (args, message) =>
    expect(await runCommand(...args)).to.eql({ code: 2, stdout: '', stderr: `${message}\n` });

  for (const [args, message] of WRONG_CALLS) it(`is explained: ${args.join(' ')}`, () => expectRefused(args, message));

  it('is explained: credentials in the URL', () =>
    expectRefused(
      ['crawl', origin().replace('//', '//ann:secret@')],
      'The URL holds credentials. Send them with --header "Authorization: …".',
    ));

  it('is explained: a header with no colon', () =>
    expectRefused(['crawl', origin(), '--header', 'Accept'], 'A --header is malformed. Write it as "Name: value".'));
});
