import { createHash } from 'node:crypto';

/** Stands for a content: the same digest means the same bytes. */
export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}
