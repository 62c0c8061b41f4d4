import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Request } from 'express';

export const staffToken = process.env.STAFF_TOKEN || randomBytes(12).toString('base64url');

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export function isStaff(req: Request): boolean {
  const token = /^Bearer (.+)$/i.exec(req.get('Authorization') ?? '')?.[1];
  return token !== undefined && timingSafeEqual(digest(token), digest(staffToken));
}
