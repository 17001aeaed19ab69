import { spawnSync } from 'node:child_process';
import { isWithin, relativeTo } from '../../base/paths';

/** Those of the project's files that git ignores and does not track. None without git or a repository. */
export function gitIgnored(root: string, files: readonly string[]): Set<string> {
  const inside = files.filter((file) => isWithin(root, file));
  if (inside.length === 0) return new Set();
  const nameOf = (file: string): string => `./${relativeTo(root, file)}`;
  const { stdout } = spawnSync('git', ['check-ignore', '--stdin', '-z'], {
    cwd: root,
    input: ['./package.json', ...inside.map(nameOf)].join('\0'),
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
  });
  const ignored = new Set((stdout ?? '').split('\0'));
  // Where the whole project is ignored, being ignored says nothing about a file.
  return new Set(ignored.has('./package.json') ? [] : inside.filter((file) => ignored.has(nameOf(file))));
}
