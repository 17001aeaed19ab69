import path from 'node:path';
import type { Warning } from '../../base/errors';
import { readText } from '../../base/read-text';

/** In valid JSON: a brace, or a whole string, with the colon that makes it a key. */
const TOKEN = /[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g;

/** The keys that stand twice in one object of package.json, which must be valid JSON. Every reader drops the first. */
export function repeatedKeys(root: string): Warning[] {
  const text = readText(path.join(root, 'package.json'));
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  const open: Map<string, number>[] = [];
  const warnings: Warning[] = [];
  for (const { 0: token, 1: key, 2: colon, index } of text.matchAll(TOKEN)) {
    if (token === '{') open.push(new Map());
    if (token === '}') open.pop();
    // By custom, "//" is a comment, and may stand many times.
    if (!key || !colon || key.startsWith('"//')) continue;
    const earlier = open.at(-1)?.get(key);
    open.at(-1)?.set(key, index);
    if (earlier === undefined) continue;
    warnings.push({
      where: `package.json:${lineAt(index)}`,
      problem: `${key} is given again, so the one on line ${lineAt(earlier)} is ignored.`,
      remedy: 'Merge the two into one.',
    });
  }
  return warnings;
}
