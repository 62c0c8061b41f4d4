import { type Finding, listError } from '../errors';
import { append } from '../lists';
import type { Declaration } from './declared';
import type { Entry } from './mounted-route';

/** Named entries by what they could clash on, so that a new one is compared with few others. */
export class Claims {
  readonly #byName = new Map<string, Entry[]>();
  readonly #byRequest = new Map<string, Entry[]>();

  add(entry: Entry): void {
    if (!makesClaim(entry)) return;
    append(this.#byName, entry.name!, entry);
    append(this.#byRequest, requestKey(entry), entry);
  }

  /** Throws if the new entries clash with these or with each other. It changes nothing. */
  check(entries: readonly Entry[]): void {
    const fresh = new Claims();
    entries.forEach((entry) => fresh.add(entry));
    const earlier = new Set<Entry>();
    const clashes = new Map<string, Finding>();
    const report = (code: Finding['code'], message: string): unknown => clashes.set(message, { code, message });
    for (const entry of entries.filter(makesClaim)) {
      const among = (known: Entry[] = [], added: Entry[] = []): Entry[] =>
        [...known, ...added.filter((other) => earlier.has(other))].filter(
          (other) => other.declaration !== entry.declaration,
        );
      const [known = [], added = []] = [this.#byName.get(entry.name!), fresh.#byName.get(entry.name!)];
      const standsAt = (declaration: Declaration, { pattern }: Entry): boolean =>
        [...known, ...added].some((one) => one.declaration === declaration && one.pattern.text === pattern.text);
      for (const other of among(known, added)) {
        // Two methods of one path are still that when their router is mounted twice.
        const isSamePath = standsAt(other.declaration, entry) || standsAt(entry.declaration, other);
        const isBothNeutral = !entry.place.versions && !other.place.versions;
        if (isSamePath || !(isBothNeutral || shareVersion(entry, other))) continue;
        const cure = 'Rename one, or give them different versions.';
        report('DUPLICATE_NAME', `${entry} and ${other} have one name for two paths. ${cure}`);
      }
      const key = requestKey(entry);
      for (const other of among(this.#byRequest.get(key), fresh.#byRequest.get(key))) {
        if (entry.place.versions && other.place.versions && !shareVersion(entry, other)) continue;
        const cure = 'Give them different paths, constraints or versions, or an "order".';
        report('AMBIGUOUS_ROUTE', `${entry} and ${other} match the same requests. ${cure}`);
      }
      earlier.add(entry);
    }
    const problems = [...clashes.values()];
    if (problems.length > 0) throw listError(problems[0]!.code, 'Routes clash:', problems);
  }
}

function makesClaim(entry: Entry): boolean {
  return entry.name !== undefined && !entry.isAlias;
}

function requestKey({ declaration, signature }: Entry): string {
  return `${declaration.method} ${declaration.order} ${signature}`;
}

function shareVersion(a: Entry, b: Entry): boolean {
  return a.place.versions?.some((version) => b.place.versions?.includes(version)) ?? false;
}
