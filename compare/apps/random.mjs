import { createHash } from 'node:crypto';

/** Draws that depend on the seed alone. */
export function randomFrom(seed) {
  let pool = Buffer.alloc(0);
  let refills = 0;

  function fraction() {
    if (pool.length === 0) pool = createHash('sha512').update(`${seed}/${refills++}`).digest();
    const drawn = pool.readUInt32BE() / 2 ** 32;
    pool = pool.subarray(4);
    return drawn;
  }

  const chance = (odds) => fraction() < odds;
  const between = (low, high) => low + Math.floor(fraction() * (high - low + 1));
  const pick = (choices) => choices[between(0, choices.length - 1)];
  return {
    chance,
    between,
    pick,
    /** One of the choices with these odds, else `undefined`. */
    maybe: (odds, choices) => (chance(odds) ? pick(choices) : undefined),
    some: (odds, choices) => choices.filter(() => chance(odds)),
    times: (low, high, draw) => Array.from({ length: between(low, high) }, (_, index) => draw(index)),
  };
}
