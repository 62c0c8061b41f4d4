// The options of an api that its signed links need. No message here may show a key.
import { createSecretKey, type KeyObject } from 'crypto';
import { types } from 'util';
import { checkOptions, dropsPromise, FUNCTION, invalidOption, isObject, show } from '../../checks';
import { linkError } from '../../errors/error';
import type { LinkOrigin } from '../../links/context';
import type { MountedRoute } from '../../registry/mounted-route';
import type { Registry } from '../../registry/registry';
import type { ApiOptions } from '../../types/options';
import type { Where } from '../../where';

const MIN_BYTES = 32;
const MAKE_ONE = 'Make one with: openssl rand -base64 32';

const signing = new WeakMap<Registry, { keys: KeyObject[]; scope: ApiOptions['signingScope'] }>();

export function configure(registry: Registry, { signingKeys, signingScope, baseUrl }: ApiOptions, where: Where): void {
  checkOptions({ signingScope }, { signingScope: FUNCTION }, where);
  if (!Array.isArray(signingKeys) || signingKeys.length === 0) {
    throw invalidOption(where, `"signingKeys" must be an array of one or more secrets. ${MAKE_ONE}`);
  }
  const keys = Array.from(signingKeys, (key: unknown, index) => {
    const bytes = typeof key === 'string' ? Buffer.from(key) : types.isUint8Array(key) ? key : undefined;
    if (bytes !== undefined && bytes.length >= MIN_BYTES) return createSecretKey(bytes);
    const fault =
      key === undefined ? 'undefined, as when a variable is not set' : bytes ? 'too short' : 'no string or Buffer';
    throw invalidOption(where, `signingKeys[${index}] is ${fault}. A key has ${MIN_BYTES} bytes or more. ${MAKE_ONE}`);
  });
  if (signingScope === undefined && (typeof baseUrl === 'function' || baseUrl === 'request')) {
    const cure = "Add signingScope: (req) => the request's tenant, or () => '' if all hosts serve the same data.";
    throw invalidOption(where, `"baseUrl" differs by request, and a signature does not cover it. ${cure}`);
  }
  signing.set(registry, { keys, scope: signingScope });
}

/** The first signs, and all verify. It throws if the api has none. */
export function keysOf(registry: Registry, route: MountedRoute): readonly KeyObject[] {
  const keys = signing.get(registry)?.keys;
  if (keys) return keys;
  throw invalidOption(route, 'it is signed, but is on no api that has keys. Give hateoas() "signingKeys".');
}

/** What tells apart the tenants that share this route's URLs. */
export function scopeOf({ req, settings, mountPath }: LinkOrigin, route: MountedRoute): string | undefined {
  const { scope } = signing.get(settings.registry)!;
  const refuse = (reason: string): Error => linkError('INVALID_OPTION', route.name!, reason);
  if (req === undefined) {
    if (mountPath === undefined) {
      throw refuse("a signature covers the api's mount. Give api.links() a \"mountPath\", or '' for the root.");
    }
    if ((scope === undefined) === (settings.scope === undefined)) return settings.scope;
    throw refuse(
      scope
        ? 'the api has a "signingScope". Give api.links() the "scope" that it would return.'
        : 'the api has no "signingScope", so no request would have this "scope". Leave it out.',
    );
  }
  if (scope === undefined) return undefined;
  let given: unknown;
  try {
    given = scope(req);
  } catch (error) {
    // Express takes a thrown `undefined` for "go on", which would skip the check.
    throw isObject(error) ? error : invalidOption('signingScope', `the function threw ${show(error)}. Give a string.`);
  }
  if (typeof given === 'string') return given;
  dropsPromise(given);
  throw invalidOption('signingScope', `the function gave ${show(given)}. Give a string.`);
}
