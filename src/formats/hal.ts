import type { Format } from './format';

/**
 * HAL, as `application/hal+json` or `application/json`. It is the default format.
 * @example
 * hateoas({ formats: [hal, siren] }); // HAL, unless `Accept` prefers Siren.
 */
export const hal: Format = {
  mediaTypes: ['application/hal+json', 'application/json'],
  render: (resource) => resource.toJSON(),
};
