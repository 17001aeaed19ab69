import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';

/**
 * Makes a child end when this process does, however that happens. No handler of ours runs after SIGKILL, so a shell
 * waits on a pipe from us, which the system closes when we are gone.
 */
export function tether(child: ChildProcess): void {
  // On Windows, Node puts its children in a job, which the system ends with it.
  if (process.platform === 'win32' || child.pid === undefined) return;
  const guard = spawn('/bin/sh', ['-c', 'read line || kill -9 "$0"', String(child.pid)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    // Outside our process group, it survives the Ctrl-C that a busy child ignores.
    detached: true,
  });
  // An image with no shell builds all the same.
  guard.on('error', () => {});
  guard.unref();
  (guard.stdin as Socket | null)?.unref();
  // The child's id may now go to another process.
  child.once('exit', () => guard.kill('SIGKILL'));
}
