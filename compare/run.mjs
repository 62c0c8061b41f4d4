// Compares two builds on the Express that this process loads, and sends its parent what it found.
import { planOf } from './apps/plan.mjs';
import { differencesOf, kindOf } from './differences.mjs';
import { observeApp, observeCommand, unknownOptions } from './observe.mjs';
import { shrink } from './shrink.mjs';

const { oldDist, newDist, intendedUrl, seed: firstSeed, apps, commands, examples, known } = JSON.parse(process.argv[2]);
const { intended } = intendedUrl ? await import(intendedUrl) : { intended: [] };

const found = { observations: 0, intended: {}, unintended: {} };
let replayed;

for (let seed = firstSeed; seed < firstSeed + apps; seed++) {
  const plan = withoutLaterOptions(planOf(seed));
  await note(seed, plan, await observeApp(oldDist, plan), await observeApp(newDist, plan));
  if (seed >= firstSeed + commands) continue;
  // The route table leaves out a column that no route fills.
  Object.assign(plan.routes.at(-1), { order: 1, title: 'Last', deprecated: 'full', allow: 'yes' });
  withoutLaterOptions(plan);
  await note(seed, plan, observeCommand(oldDist, plan), observeCommand(newDist, plan));
}
process.send(found, () => process.disconnect());

/** Takes out the options that the older build does not have. */
function withoutLaterOptions(plan) {
  const unknown = unknownOptions(oldDist, plan);
  const holders = [plan.api, plan.api.versioning ?? {}, ...plan.routes];
  const present = holders.flatMap((holder) => unknown.filter((key) => key in holder).map((key) => [holder, key]));
  for (const [holder, key] of present) delete holder[key];
  return present.length > 0 ? withoutLaterOptions(plan) : plan;
}

async function ruleFor(difference, plan) {
  /** What the newer build answers to the same request, in a changed app. */
  async function answerIn(changed) {
    const text = JSON.stringify(changed);
    if (replayed?.text !== text) replayed = { text, seen: await observeApp(newDist, changed, 'response') };
    return replayed.seen[difference.index].output;
  }
  for (const rule of intended) if (await rule.covers({ ...difference, plan, answerIn })) return rule;
}

async function note(seed, plan, oldSeen, newSeen) {
  // A fault in this script would make both builds fail alike, and so pass.
  const fault = oldSeen[0].output.findings?.find((finding) => /^\w*Error:/.test(finding));
  if (fault) throw new Error(`The app of seed ${seed} could not be made. ${fault}`);
  found.observations += oldSeen.length;
  for (const difference of differencesOf(oldSeen, newSeen)) {
    const rule = await ruleFor(difference, plan);
    if (rule) {
      found.intended[rule.result] = (found.intended[rule.result] ?? 0) + 1;
      continue;
    }
    const kind = kindOf(difference);
    const group = (found.unintended[kind] ??= { count: 0, seeds: [], examples: [] });
    group.count++;
    if (group.seeds.includes(seed)) continue;
    group.seeds.push(seed);
    if (group.examples.length >= examples || known.includes(kind)) continue;
    group.examples.push({ seed, ...(await smallest(plan, difference)) });
  }
}

async function smallest(whole, first) {
  const { subject, request } = first;
  if (subject.startsWith('command')) return { difference: first };
  let difference = first;
  async function stillShows(plan) {
    const all = differencesOf(await observeApp(oldDist, plan, subject), await observeApp(newDist, plan, subject));
    for (const each of all.filter((other) => kindOf(other) === kindOf(first))) {
      if (await ruleFor(each, plan)) continue;
      difference = structuredClone(each);
      return true;
    }
    return false;
  }
  const alone = { ...whole, requests: request ? [request] : [] };
  const plan = await shrink((await stillShows(alone)) ? alone : whole, stillShows);
  return { plan, difference };
}
