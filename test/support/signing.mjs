import { hateoas } from 'express-hypermedia';

export const KEY = 'first-key-of-thirty-two-bytes-00';
export const OTHER_KEY = 'other-key-of-thirty-two-bytes-11';
export const HOUR = { expiresIn: 3600 };

/** The time at which `stopClock` stands, in Unix seconds. */
export const NOW = 1_800_000_000;

export const signingApi = (options) => hateoas({ signingKeys: [KEY], ...options });

/** A link to a signed route of an api that is mounted at `/api`. */
export const hrefOf = (api, ...args) => api.links({ mountPath: '/api' }).href(...args);

/** The seconds from `NOW` that a link lasts. */
export const lifeOf = (link) => (Number(/signature=(\d+)\./.exec(link.href ?? link)[1]) || Infinity) - NOW;

/** Holds `Date.now()` at `NOW` in each test of the suite. The result moves it to so many seconds later. */
export function stopClock() {
  const { now } = Date;
  const moveTo = (seconds) => void (Date.now = () => (NOW + seconds) * 1000);
  beforeEach(() => moveTo(0));
  afterEach(() => void (Date.now = now));
  return moveTo;
}
