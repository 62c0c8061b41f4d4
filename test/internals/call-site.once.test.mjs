import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import { callSite } from '../../dist/internals/call-site.js';

const declare = () => callSite(declare);

describe("what is assumed of V8's stack traces", () => {
  it('is that the first frame has the file and line of each kind of caller', () => {
    const file = resolve('my app (old)/routes.js');
    for (const filename of [file, pathToFileURL(file).href]) {
      for (const caller of [
        '(declare) =>\ndeclare()',
        '(function named(declare) {\nreturn declare() })',
        '(declare) => new (class Routes { constructor() {\nthis.site = declare() } })().site',
        '(declare) =>\n[1].map(declare)[0]',
      ]) {
        expect(String(runInThisContext(caller, filename)(declare)), caller).to.equal('my app (old)/routes.js:2');
      }
    }
  });

  it('is that Error.stackTraceLimit is read when the stack is captured', () => {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    const site = declare();
    const limitAfter = Error.stackTraceLimit;
    Error.stackTraceLimit = stackTraceLimit;
    expect(limitAfter).to.equal(0);
    expect(String(site)).to.match(/^test\/internals\/call-site\.once\.test\.mjs:\d+$/);
  });
});
