// The names of a framework's routes. One that the app did not ask for is withheld where it would be a mistake.
import { append } from '../lists';
import type { WholePath } from '../paths/whole-path';
import type { Version } from '../versions/version';

/** A route that is to be named. */
export interface Claim {
  /** `undefined` for none. */
  readonly name: string | undefined;
  /** Whether the app wrote this very name. It is then given, and a clash is an error. */
  readonly isExplicit: boolean;
  /** Whether the app means routes of several versions to have this name. */
  readonly isShared: boolean;
  /** The same for the routes of one handler. */
  readonly handler: object;
  readonly source: string;
  readonly versions: readonly Version[] | undefined;
  readonly wholePath: WholePath;
  /** Why the framework finds that no link would be sure to reach it, with the cure. */
  readonly whyUnlinkable: string | undefined;
}

/** Why each claim that can't have its name does not get it. */
export function withheldAmong(claims: readonly Claim[]): Map<Claim, string> {
  const withheld = new Map<Claim, string>();
  const byName = new Map<string, Claim[]>();
  for (const claim of claims) {
    if (claim.name === undefined) continue;
    const reason = claim.isExplicit ? undefined : (claim.whyUnlinkable ?? claim.wholePath.whyUnlinkable());
    if (reason === undefined) append(byName, claim.name, claim);
    else withheld.set(claim, `${claim.source} did not get this name, as ${reason}.`);
  }
  for (const named of byName.values()) {
    for (const claim of named.filter(({ isExplicit }) => !isExplicit)) {
      const rival = named.find((other) => other.handler !== claim.handler && compete(claim, other));
      if (rival === undefined) continue;
      const both = [claim, rival].map(({ source, wholePath }) => `${source} at ${wholePath.text}`).join(' and ');
      withheld.set(claim, `${both} would both have this name. Give one of them another.`);
    }
  }
  return withheld;
}

/** A neutral route beside a versioned one is its fallback only if the app says that they are one resource. */
function compete(a: Claim, b: Claim): boolean {
  if (a.versions && b.versions) return a.versions.some((version) => b.versions!.includes(version));
  return a.versions === b.versions || !(a.isShared && b.isShared);
}
