/** A version in the one spelling that is shown: `2.0`, `2.1.3`, `2.0-beta`, `2024-06-01`. */
export type Version = string;

export const VERSION_FORMS = 'major[.minor[.patch]] or YYYY-MM-DD, with an optional -status';

/** Among labels, it stands for a request that names no version. */
export const NO_LABEL: Version = '(none)';

const MAX_LENGTH = 64;
const SPELLING =
  /^v?(?:(\d{4}-\d\d-\d\d)|(\d{1,9})(?:\.(\d{1,9})(?:\.(\d{1,9}))?)?)(-[a-z][a-z\d]*(?:[.-][a-z\d]+)*)?$/;

/** The version that a text spells, if it spells one. */
export function parseVersion(text: string): Version | undefined {
  const found = text.length <= MAX_LENGTH ? SPELLING.exec(text.toLowerCase()) : null;
  if (!found) return undefined;
  const [, date, major, minor = 0, patch = 0, status = ''] = found;
  if (date !== undefined) return isDay(date) ? date + status : undefined;
  return `${Number(major)}.${Number(minor)}${Number(patch) > 0 ? `.${Number(patch)}` : ''}${status}`;
}

/** Whether `YYYY-MM-DD` is in the calendar. `Date` alone takes 30 February for a day in March. */
export function isDay(date: string): boolean {
  const time = Date.parse(date);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(date);
}

/** What follows the `v` in a path: `2` for 2.0. */
export function pathSpelling(version: Version): string {
  return version.replace(/^(\d+)\.0(?=-|$)/, '$1');
}

export function isPrerelease(version: Version): boolean {
  return /[a-z]/.test(version);
}

/** Oldest first: numbers before dates, and a pre-release before its release. A label such as `beta` comes last. */
export function compareVersions(a: Version, b: Version): number {
  const [left, right] = [partsOf(a), partsOf(b)];
  const byNumber = left.numbers.map((number, index) => number - right.numbers[index]!).find(Boolean);
  if (byNumber) return byNumber;
  if (left.status === '' || right.status === '') return right.status.length - left.status.length;
  return left.status.localeCompare(right.status, 'en', { numeric: true });
}

function partsOf(version: Version): { numbers: number[]; status: string } {
  const found = SPELLING.exec(version);
  if (!found) return { numbers: [version === NO_LABEL ? -1 : 2, 0, 0, 0], status: version };
  const [, date, major, minor = 0, patch = 0, status = ''] = found;
  return { numbers: (date ? [1, ...date.split('-')] : [0, major, minor, patch]).map(Number), status };
}
