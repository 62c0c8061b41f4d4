import { randomBytes } from 'node:crypto';
import { stop } from './stop';

/** It signs the links to receipts. A key in the source would let anyone sign, so the default lasts for one run. */
export const linkKey = process.env.LINK_KEY || randomBytes(32).toString('base64');

if (Buffer.byteLength(linkKey) < 32) stop('LINK_KEY has fewer than 32 bytes. Make one with: openssl rand -base64 32');
