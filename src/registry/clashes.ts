import { type Finding, listError } from '../errors/error';
import { append } from '../lists';
import type { DeclaredRoute } from './declared';
import type { MountedRoute } from './mounted-route';
import { shareVersion } from './ranges';

/** Named routes by what they could clash on, so that a new one is compared with few others. */
export class ClashIndex {
  readonly #byName = new Map<string, MountedRoute[]>();
  readonly #byRequest = new Map<string, MountedRoute[]>();

  /** A framework may have two routes for the same requests. The second is then only hidden. */
  constructor(private readonly allowsSameRequests = false) {}

  add(route: MountedRoute): void {
    if (!canClash(route)) return;
    append(this.#byName, route.name!, route);
    append(this.#byRequest, route.requestKey, route);
  }

  /** The routes that can't share a version with this one: of its name on another path, or for the same requests. */
  competitorsOf(route: MountedRoute): MountedRoute[] {
    if (!canClash(route)) return [];
    const sameRequests = this.#byRequest.get(route.requestKey)!.filter(({ declared }) => declared !== route.declared);
    return [...onOtherPaths(route, this.#byName.get(route.name!)!), ...sameRequests];
  }

  /**
   * Throws if the new routes clash with these or with each other. It changes nothing. `mayGetVersions` says whether a
   * neutral route may yet get versions from an api, so that it is too early to refuse it beside a versioned one.
   */
  check(routes: readonly MountedRoute[], mayGetVersions: (versioned: MountedRoute) => boolean): void {
    if (routes.length === 1 && !this.#hasAnyLike(routes[0]!)) return;
    const fresh = new ClashIndex();
    routes.forEach((route) => fresh.add(route));
    const later = new Set(routes);
    const clashes = new Map<string, Finding>();
    const report = (code: Finding['code'], message: string): unknown => clashes.set(message, { code, message });
    for (const route of routes.filter(canClash)) {
      const named = [...(this.#byName.get(route.name!) ?? []), ...fresh.#byName.get(route.name!)!];
      for (const other of onOtherPaths(route, named)) {
        const isBothNeutral = !route.versions && !other.versions;
        if (later.has(other) || !(isBothNeutral || shareVersion(route, other))) continue;
        const cure = 'Rename one, or give them different versions.';
        report('DUPLICATE_NAME', `${route} and ${other} have one name for two paths. ${cure}`);
      }
      const key = route.requestKey;
      for (const other of [...(this.#byRequest.get(key) ?? []), ...fresh.#byRequest.get(key)!]) {
        if (this.allowsSameRequests) break;
        if (later.has(other) || other.declared === route.declared || route.isCutOff || other.isCutOff) continue;
        const versioned = [route, other].filter(({ versions }) => versions);
        if (versioned.length === 2 ? !shareVersion(route, other) : versioned.some(mayGetVersions)) continue;
        const cure = 'Give them different paths, constraints or versions, or an "order".';
        report('AMBIGUOUS_ROUTE', `${route} and ${other} match the same requests. ${cure}`);
      }
      later.delete(route);
    }
    const problems = [...clashes.values()];
    if (problems.length > 0) throw listError(problems[0]!.code, 'Routes clash:', problems);
  }

  #hasAnyLike(route: MountedRoute): boolean {
    return canClash(route) && (this.#byName.has(route.name!) || this.#byRequest.has(route.requestKey));
  }
}

function canClash(route: MountedRoute): boolean {
  return route.name !== undefined && !route.isAlias;
}

/** `named` has all routes of this one's name. Two methods of one path are still that when their router is mounted twice. */
function onOtherPaths(route: MountedRoute, named: readonly MountedRoute[]): MountedRoute[] {
  const standsAt = (declared: DeclaredRoute, { wholePath }: MountedRoute): boolean =>
    named.some((one) => one.declared === declared && one.wholePath.text === wholePath.text);
  const elsewhere = named.filter(({ wholePath }) => wholePath.text !== route.wholePath.text);
  return elsewhere.filter((other) => !standsAt(other.declared, route) && !standsAt(route.declared, other));
}
