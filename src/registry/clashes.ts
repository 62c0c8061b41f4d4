import { type Finding, listError } from '../errors/error';
import { append } from '../lists';
import type { DeclaredRoute } from './declared';
import type { MountedRoute } from './mounted-route';

/** Named routes by what they could clash on, so that a new one is compared with few others. */
export class ClashIndex {
  readonly #byName = new Map<string, MountedRoute[]>();
  readonly #byRequest = new Map<string, MountedRoute[]>();

  add(route: MountedRoute): void {
    if (!makesClaim(route)) return;
    append(this.#byName, route.name!, route);
    append(this.#byRequest, requestKey(route), route);
  }

  /** Throws if the new routes clash with these or with each other. It changes nothing. */
  check(routes: readonly MountedRoute[]): void {
    const fresh = new ClashIndex();
    routes.forEach((route) => fresh.add(route));
    const earlier = new Set<MountedRoute>();
    const clashes = new Map<string, Finding>();
    const report = (code: Finding['code'], message: string): unknown => clashes.set(message, { code, message });
    for (const route of routes.filter(makesClaim)) {
      const among = (known: MountedRoute[] = [], added: MountedRoute[] = []): MountedRoute[] =>
        [...known, ...added.filter((other) => earlier.has(other))].filter((other) => other.declared !== route.declared);
      const [known = [], added = []] = [this.#byName.get(route.name!), fresh.#byName.get(route.name!)];
      const standsAt = (declared: DeclaredRoute, { wholePath }: MountedRoute): boolean =>
        [...known, ...added].some((one) => one.declared === declared && one.wholePath.text === wholePath.text);
      for (const other of among(known, added)) {
        // Two methods of one path are still that when their router is mounted twice.
        const isSamePath = standsAt(other.declared, route) || standsAt(route.declared, other);
        const isBothNeutral = !route.versions && !other.versions;
        if (isSamePath || !(isBothNeutral || shareVersion(route, other))) continue;
        const cure = 'Rename one, or give them different versions.';
        report('DUPLICATE_NAME', `${route} and ${other} have one name for two paths. ${cure}`);
      }
      const key = requestKey(route);
      for (const other of among(this.#byRequest.get(key), fresh.#byRequest.get(key))) {
        if (route.versions && other.versions && !shareVersion(route, other)) continue;
        const cure = 'Give them different paths, constraints or versions, or an "order".';
        report('AMBIGUOUS_ROUTE', `${route} and ${other} match the same requests. ${cure}`);
      }
      earlier.add(route);
    }
    const problems = [...clashes.values()];
    if (problems.length > 0) throw listError(problems[0]!.code, 'Routes clash:', problems);
  }
}

function makesClaim(route: MountedRoute): boolean {
  return route.name !== undefined && !route.isAlias;
}

function requestKey({ declared, signature }: MountedRoute): string {
  return `${declared.method} ${declared.order} ${signature}`;
}

function shareVersion(a: MountedRoute, b: MountedRoute): boolean {
  return a.versions?.some((version) => b.versions?.includes(version)) ?? false;
}
