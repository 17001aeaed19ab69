import { realpathSync } from 'node:fs';
import path from 'node:path';

/**
 * A file's path as the disk spells it. macOS and Windows also find `State.ts` for `state.ts`, and one module must not
 * get two names. Links stay links, and the project's own folder keeps the spelling that it has.
 */
export function inTrueCase(file: string, root = path.dirname(file)): string {
  if (process.platform === 'linux') return file;
  let real: string[];
  try {
    real = realpathSync.native(file).split(path.sep);
  } catch {
    return file;
  }
  const parts = file.split(path.sep);
  const own = path
    .relative(root, file)
    .split(path.sep)
    .filter((part) => part !== '..').length;
  return parts
    .map((part, at) => {
      const fromEnd = parts.length - at;
      const spelled = fromEnd <= own && at > 0 ? real.at(-fromEnd) : undefined;
      return spelled?.toLowerCase() === part.toLowerCase() ? spelled : part;
    })
    .join(path.sep);
}
