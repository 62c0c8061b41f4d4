import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import express from 'express';
import { Adopter, flat, readyToExtend } from '../../dist/internals/v8.js';
import { clientOf } from '../support/apps.mjs';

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

  it("is that before V8 13 Express's requests share no hidden class, and can be made hash tables", async () => {
    const [hasFastProperties, haveSameMap] = [native('HasFastProperties', 'a'), native('HaveSameMap', 'a', 'b')];
    const requests = [];
    const client = clientOf(express().use((req, res) => (requests.push(Object.assign(req, { added: 1 })), res.end())));
    for (let count = 0; count < 4; count++) await client.raw('/');
    const [earlier, req] = requests.slice(-2);
    const isOld = Number.parseInt(process.versions.v8) < 13;
    expect(haveSameMap(earlier, req)).to.equal(!isOld);

    const before = Object.getOwnPropertyDescriptors(req);
    expect(hasFastProperties(req)).to.equal(true);
    readyToExtend(req, 'baseUrl');
    expect(hasFastProperties(req)).to.equal(!isOld);
    expect(Object.getOwnPropertyDescriptor(req, 'baseUrl')).to.eql(before.baseUrl);
  });
});
