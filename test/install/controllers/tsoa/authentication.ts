import type { Request } from 'express';
import { note } from '../shop';

export async function expressAuthentication(req: Request, _scheme: string, _scopes?: string[]): Promise<object> {
  note(req, 'framework');
  if (!req.get('X-User')) throw Object.assign(new Error('Sign in'), { status: 401 });
  return { name: req.get('X-User') };
}
