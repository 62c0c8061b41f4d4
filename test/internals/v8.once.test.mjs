import { execFileSync } from 'node:child_process';
import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import { Adopter, flat } from '../../dist/internals/v8.js';

/** One of V8's own functions, which show how it keeps a value. */
function native(name, ...parameters) {
  setFlagsFromString('--allow-natives-syntax');
  return runInThisContext(`(${parameters}) => %${name}(${parameters})`);
}

describe('what is assumed of V8', () => {
  after(() => setFlagsFromString('--no-allow-natives-syntax'));

  it('is that an object can be given a private field, and stays as it was', () => {
    class Marked extends Adopter {
      #mark;
      static has = (object) => #mark in object;
    }
    const object = { a: 1 };
    expect(new Marked(object)).to.equal(object);
    expect([Marked.has(object), Marked.has({ ...object })]).to.eql([true, false]);
    expect([Reflect.ownKeys(object), Object.getPrototypeOf(object)]).to.eql([['a'], Object.prototype]);
  });

  it('is that join gives a string of one piece, and + does not', () => {
    const [a, b] = ['a'.repeat(20), 'b'.repeat(20)];
    // V8 has a hidden class for each way to keep a string, and JSON.parse gives one piece.
    const isKeptAlike = native('HaveSameMap', 'a', 'b');
    const whole = JSON.parse(`"${a}${b}"`);
    expect([isKeptAlike(flat(a, b), whole), isKeptAlike(a + b, whole)]).to.eql([true, false]);
    expect(flat(a, b)).to.equal(whole);
  });

  it("is that before V8 13 Express's requests share no hidden class, and can be made hash tables", () => {
    // In a process of its own, since V8 stops sharing classes once it has seen as many apps as these tests make.
    const program = `
      const { IncomingMessage } = require('node:http');
      const { readyToExtend } = require('./dist/internals/v8.js');
      const { request } = require('express')();
      const arrive = () => Object.assign(Object.setPrototypeOf(new IncomingMessage(), request), { baseUrl: '/a', added: 1 });
      const [earlier, req] = Array.from({ length: 20 }, arrive).slice(-2);
      const before = { isShared: %HaveSameMap(earlier, req), wasFast: %HasFastProperties(req) };
      readyToExtend(req, 'baseUrl');
      console.log(JSON.stringify({ ...before, isFast: %HasFastProperties(req), baseUrl: req.baseUrl }));`;
    const seen = JSON.parse(execFileSync(process.execPath, ['--allow-natives-syntax', '--eval', program]));
    const isNew = Number.parseInt(process.versions.v8) >= 13;
    expect(seen).to.eql({ isShared: isNew, wasFast: true, isFast: isNew, baseUrl: '/a' });
  });
});
