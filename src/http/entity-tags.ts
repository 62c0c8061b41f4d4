// An entity tag of a revision is `"<revision in base64url>.<hash>"`. Only the revision is read back from it.
import { createHash } from 'crypto';

const HASH_LENGTH = 16;

/** A proxy that compresses may put `W/` before a tag, or `-gzip` at its end. */
const OURS = new RegExp(`^(?:W/)?"([\\w-]*)\\.[\\w-]{${HASH_LENGTH}}(?:-[\\w-]+)?"$`);

/** The tag of a response. Its hash tells apart what two users, or two formats, are sent of one revision. */
export function tagOfResponse(revision: string, type: string, bytes: string | Uint8Array): string {
  const hash = createHash('sha256').update(`${type}\n`).update(bytes).digest('base64url');
  return tagOf(revision, hash.slice(0, HASH_LENGTH));
}

/** The tag of a link, which stands for no bytes. */
export function tagOf(revision: string, hash = '0'.repeat(HASH_LENGTH)): string {
  return `"${Buffer.from(revision).toString('base64url')}.${hash}"`;
}

/** The revision that an `If-Match` names. `undefined` if it has a tag that is not ours, or names several. */
export function revisionOf(ifMatch: string): string | undefined {
  const tags = ifMatch.split(',').map((tag) => tag.trim());
  const [encoded, ...others] = new Set(tags.filter(Boolean).map((tag) => OURS.exec(tag)?.[1]));
  if (encoded === undefined || others.length > 0) return undefined;
  const revision = Buffer.from(encoded, 'base64url').toString();
  return Buffer.from(revision).toString('base64url') === encoded ? revision : undefined;
}
