// A process of its own, which ends a hook's tree when the watcher is gone: the system then closes the pipe from it.
import { stopWindowsTree } from './windows-tree';

const [leader, startedAt] = process.argv.slice(2).map(Number) as [number, number];
process.stdin
  .on('error', () => {})
  .on('close', () => stopWindowsTree(leader, startedAt))
  .resume();
