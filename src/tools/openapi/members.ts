import type { OpenApiMembers } from '../../registry/declared';
import type { Mounted } from '../../registry/mounted';
import type { MountedRoute } from '../../registry/mounted-route';
import type { MountedRouter } from '../../registry/mounted-router';

/** The `openapi` of each router around a route, and its own, the outermost first. `false` if any of them is. */
export function membersOf(route: MountedRoute): OpenApiMembers[] | false {
  const given = [route.declared.openapi];
  for (let router: Mounted | undefined = route.router; router; router = router.outer) {
    given.unshift((router as MountedRouter).declared.openapi);
  }
  return !given.includes(false) && given.filter((members) => typeof members === 'object');
}
