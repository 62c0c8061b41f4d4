// Compares two builds on the Express that this process loads, and sends its parent what it found.
import { planOf } from './apps/plan.mjs';
import { differencesOf, kindOf } from './differences.mjs';
import { observeApp, observeCommand, unknownOptions } from './observe.mjs';
import { shrink } from './shrink.mjs';

const { oldDist, newDist, intendedUrl, seed: firstSeed, apps, commands, examples, known } = JSON.parse(process.argv[2]);
const { intended } = intendedUrl ? await import(intendedUrl) : { intended: [] };

const found = { observations: 0, intended: {}, unintended: {} };
const ruleFor = (difference, plan) => intended.find((rule) => rule.covers({ ...difference, plan }));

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

async function note(seed, plan, oldSeen, newSeen) {
  found.observations += oldSeen.length;
  for (const difference of differencesOf(oldSeen, newSeen)) {
    const rule = ruleFor(difference, plan);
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
    const same = all.find((each) => kindOf(each) === kindOf(first) && !ruleFor(each, plan));
    if (same) difference = structuredClone(same);
    return same !== undefined;
  }
  const alone = { ...whole, requests: request ? [request] : [] };
  const plan = await shrink((await stillShows(alone)) ? alone : whole, stillShows);
  return { plan, difference };
}
