import { DECLARING_CASES } from './declaring.mjs';
import { HREF_CASES } from './href.mjs';
import { LIST_CASES } from './lists.mjs';
import { REQUEST_CASES } from './requests.mjs';

/**
 * Work that is timed beside peers. A case has the `work` in words, the `batch` that one turn does, `goals` by peer,
 * and `contenders`. Each of those makes `{ output(), run(count) }`, ours from the build that it is given and that build's
 * directory. All outputs must be equal. Work in another process has `spent()`, its microseconds, in place of `run`.
 */
export const CASES = { ...REQUEST_CASES, ...LIST_CASES, ...HREF_CASES, ...DECLARING_CASES };
