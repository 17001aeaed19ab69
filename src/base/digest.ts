/** Stands for a content: the same digest means the same bytes. */
export function digest(content: string | Uint8Array): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and the compiler starts first
  return (require('node:crypto') as typeof import('node:crypto')).createHash('sha256').update(content).digest('hex');
}
