import { spawnSync } from 'node:child_process';

/** What a program printed, if it succeeded. */
function run(command: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync(command, args, { stdio: ['ignore', 'pipe', 'ignore'], windowsHide: true });
  // wmic writes UTF-16.
  return status === 0 ? stdout.toString('latin1').replaceAll('\0', '') : undefined;
}

/** Each process, after the one that started it. Windows remembers that parent even when it is gone. */
function processTable(since: number): [parent: number, pid: number][] {
  // An older process may name a parent whose number has been given out again.
  const script = `$since = [DateTimeOffset]::FromUnixTimeMilliseconds(${since}).LocalDateTime;
    Get-CimInstance Win32_Process | Where-Object CreationDate -ge $since |
    ForEach-Object { '{0} {1}' -f $_.ParentProcessId, $_.ProcessId }`;
  const text =
    run('powershell', '-NoProfile', '-NonInteractive', '-Command', script.replace(/\s+/g, ' ')) ||
    run('wmic', 'process', 'get', 'ParentProcessId,ProcessId');
  return [...(text ?? '').matchAll(/^(\d+) +(\d+)/gm)].map(([, parent, pid]) => [Number(parent), Number(pid)]);
}

/** Ends a process that began at `startedAt`, with all that it started. */
export function stopWindowsTree(leader: number, startedAt: number): void {
  // This is quick, but finds a tree only while its leader lives.
  if (run('taskkill', '/pid', String(leader), '/t', '/f') !== undefined) return;
  const table = processTable(startedAt - 1000);
  const tree = new Set([leader]);
  for (const member of tree) for (const [parent, pid] of table) if (parent === member) tree.add(pid);
  for (const [, pid] of table.filter(([, one]) => tree.has(one))) {
    try {
      process.kill(pid);
    } catch {
      // It has ended by itself.
    }
  }
}
