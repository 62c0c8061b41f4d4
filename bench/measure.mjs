const quantile = (numbers, share) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length * share)];

export const median = (numbers) => quantile(numbers, 0.5);

/** Where the true median lies with a confidence of 95%, by the ranks of the samples. */
export function medianRange(numbers) {
  const reach = Math.min(0.98 / Math.sqrt(numbers.length), 0.49);
  return [quantile(numbers, 0.5 - reach), quantile(numbers, 0.5 + reach)];
}

/**
 * Measures each contender once a round, in an order that turns and reverses, after one round to warm up.
 * It gives the samples for each name, round by round.
 */
export async function sampleRounds(rounds, contenders, measure) {
  const names = Object.keys(contenders);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length];
      const sample = await measure(contenders[name]);
      if (round > 0) samples[name].push(sample);
    }
    // Or each would always follow the same one, and pay for its garbage.
    if ((round + 1) % names.length === 0) names.reverse();
  }
  return samples;
}

/** The median of `sampleRounds` for each name. */
export async function interleave(rounds, contenders, measure) {
  const samples = await sampleRounds(rounds, contenders, measure);
  return Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, median(all)]));
}

/** Each round's ratio. The machine's speed drifts between rounds, but little within one. */
export const ratiosOf = (samples, others) => samples.map((sample, round) => sample / others[round]);

/** How long an action takes, in milliseconds. */
export function time(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

export const OURS = 'express-hypermedia';

export const format = (number, digits = 0) =>
  number.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const goal = (text, isMet) => (isMet ? text : `${text}: MISSED`);

/** Prints a Markdown table. */
export function printTable(headings, rows) {
  const widths = headings.map((_, column) => Math.max(3, ...[headings, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log([headings, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n'), '\n');
}
