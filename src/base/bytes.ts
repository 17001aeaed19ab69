/** `812 B`, `1.25 kB`, `3.40 MB`; with `raw`, always bytes. */
export function formatBytes(bytes: number, raw = false): string {
  if (raw || Math.abs(bytes) < 1000) return `${bytes} B`;
  return Math.abs(bytes) < 1e6 ? `${(bytes / 1e3).toFixed(2)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
