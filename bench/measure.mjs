export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * Measures each contender once a round, in an order that turns, after one round to warm up.
 * It gives the median for each name.
 */
export async function interleave(rounds, contenders, measure) {
  const names = Object.keys(contenders);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length];
      const sample = await measure(contenders[name]);
      if (round > 0) samples[name].push(sample);
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(samples[name])]));
}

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

/** The rows of a table that puts our rate beside each peer's. A ratio above 1 means that we are faster. */
export function ratioRows(work, rates, goals = {}, digits = 0) {
  const { [OURS]: ours, ...peers } = rates;
  return Object.entries(peers).map(([peer, theirs], index) => [
    index === 0 ? work : '',
    index === 0 ? format(ours, digits) : '',
    peer,
    format(theirs, digits),
    format(ours / theirs, 2),
    peer in goals ? goal(String(goals[peer]), ours / theirs >= goals[peer]) : '',
  ]);
}
