import { invalidOption, type Rule } from '../checks';
import { listOf } from '../lists';
import { compareVersions, parseVersion, type Version, VERSION_FORMS } from './version';

export const isVersion = (value: unknown): boolean => typeof value === 'string' && parseVersion(value) !== undefined;

const isRange = (value: unknown): boolean =>
  typeof value === 'string' && value.endsWith('+') && isVersion(value.slice(0, -1));

/** The rule for a `version` option. */
export const VERSIONS: Rule = [
  (value) =>
    listOf(value).length > 0 &&
    listOf(value).every((one, _, all) => isVersion(one) || (isRange(one) && all.length === 1)),
  `a version such as '1.0' (${VERSION_FORMS}), an array of versions, or one range such as '1.0+'`,
];

/** What a `version` option says: a list of versions, or a range, which is a version and each later one. */
export class VersionSet {
  private constructor(
    /** The versions that it names, oldest first. For an open range, that is its first. */
    readonly listed: readonly Version[],
    /** For a range, its start as written, which the versions around it may have cut off. */
    readonly start: Version | undefined,
    /** Whether it has each later version too. A range within a list does not. */
    readonly isOpen: boolean,
  ) {}

  /** Reads an option that has passed `VERSIONS`. `undefined` is neutral. */
  static of(option: string | readonly string[] | undefined): VersionSet | undefined {
    if (option === undefined) return undefined;
    const texts = listOf(option);
    const isOpen = isRange(texts[0]);
    const listed = [...new Set(texts.map((text) => parseVersion(isOpen ? text.slice(0, -1) : text)!))];
    return new VersionSet(listed.sort(compareVersions), isOpen ? listed[0] : undefined, isOpen);
  }

  /** The versions of a framework, which are taken as they are written. */
  static ofLabels(labels: readonly string[]): VersionSet {
    return new VersionSet([...new Set(labels)].sort(compareVersions), undefined, false);
  }

  has(version: Version): boolean {
    return this.isOpen ? compareVersions(version, this.listed[0]!) >= 0 : this.listed.includes(version);
  }

  /** The same inside other versions: a range is cut to them, and a list must lie within them. */
  within(outer: VersionSet, where: () => string): VersionSet {
    if (this.isOpen) {
      const listed = outer.isOpen && outer.has(this.start!) ? this.listed : outer.listed.filter((one) => this.has(one));
      return new VersionSet(listed, this.start, outer.isOpen);
    }
    const foreign = this.listed.find((version) => !outer.has(version));
    if (foreign === undefined) return this;
    const reason = `version ${foreign} is not among those around it (${outer}).`;
    throw invalidOption(
      where(),
      `${reason} An inner version only narrows: add ${foreign} to the outer one, or remove it here.`,
    );
  }

  toString(): string {
    return this.listed.join(', ') + (this.isOpen ? '+' : '');
  }
}
