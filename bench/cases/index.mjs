import { DECLARING_CASES } from './declaring.mjs';
import { HREF_CASES } from './href.mjs';
import { REQUEST_CASES } from './requests.mjs';

/**
 * Work that is timed beside peers. A case has the `work` in words, the `batch` that one turn does, `goals` by peer,
 * and `contenders`. Each of those makes `{ output(), run(count) }`, and all outputs must be equal.
 */
export const CASES = { ...REQUEST_CASES, ...HREF_CASES, ...DECLARING_CASES };
