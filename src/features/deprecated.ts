// `deprecated` on a route. It takes the place of its version's deprecation, in the headers and on links.
import { OBJECT } from '../checks';
import { ADVICE } from '../errors/advice';
import { writeDeprecation, writeHeadersLate } from '../response/version-headers';
import { readDeprecation } from '../versions/deprecation';
import { lazily } from '../where';
import type { Feature } from './feature';

export const feature: Feature = {
  rules: { deprecated: OBJECT },
  declare({ deprecated }, method, where) {
    if (deprecated === undefined) return {};
    const deprecation = readDeprecation(
      deprecated,
      lazily(() => `${where}, deprecated`),
    );
    return {
      enter: writeHeadersLate,
      // A route that is deprecated itself is no successor of its own.
      writeHeaders: (state) => writeDeprecation(state, deprecation, state.position.route!.declared),
      attributes: { deprecation: deprecation.link },
      openapi: { deprecated: true },
      advice: (route) => (method === 'ALL' && route.isMiddleware ? [ADVICE.deprecatedOnMiddleware()] : []),
    };
  },
};
