import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

/** How long a hook has to end by itself. */
export const GRACE_MS = 3000;
const CHECK_MS = 10;

interface Process {
  pid: number;
  parent: number;
  group: number;
}

/** Lines of process id, state, parent and group. Small Linux images have no `ps`. */
function processTable(): string[] {
  if (process.platform !== 'linux') {
    const columns = ['pid', 'stat', 'ppid', 'pgid'].flatMap((name) => ['-o', `${name}=`]);
    return (spawnSync('ps', ['-A', ...columns], { encoding: 'utf8' }).stdout ?? '').split('\n');
  }
  return readdirSync('/proc').flatMap((name) => {
    try {
      return /^\d+$/.test(name) ? readFileSync(`/proc/${name}/stat`, 'utf8').replace(/\([^]*\)/, '') : [];
    } catch {
      return [];
    }
  });
}

/** Without the dead that nobody has collected, as in a container with no init. */
function livingProcesses(): Process[] {
  return processTable().flatMap((line) => {
    const [pid, state, parent, group] = line.trim().split(/\s+/);
    return state && !state.startsWith('Z') ? { pid: Number(pid), parent: Number(parent), group: Number(group) } : [];
  });
}

function send(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}

export function groupExists(leader: number): boolean {
  return process.platform !== 'win32' && send(leader, 0);
}

/** Of these process groups and those that their members have started, the ones that still have a member. */
function livingGroups(known: ReadonlySet<number>): Set<number> {
  const all = livingProcesses();
  const groups = new Set(known);
  const members = new Set<number>();
  for (let size = -1; size !== members.size;) {
    size = members.size;
    for (const { pid, parent, group } of all) {
      if (!groups.has(group) && !members.has(parent)) continue;
      members.add(pid);
      groups.add(group);
    }
  }
  return new Set(all.filter(({ pid }) => members.has(pid)).map(({ group }) => group));
}

/** Ends a process that leads its own group, with all that it started, and resolves when they are gone. */
export async function stopTree(leader: number, hurry: AbortSignal): Promise<void> {
  const startedAt = Date.now();
  let groups = new Set([leader, ...livingGroups(new Set([leader]))]);
  for (const group of groups) send(group, 'SIGTERM');
  // Another user's process, as under sudo, will not go at all.
  while (groups.size > 0 && Date.now() - startedAt < 2 * GRACE_MS) {
    await setTimeout(CHECK_MS);
    groups = livingGroups(groups);
    if (hurry.aborted || Date.now() - startedAt >= GRACE_MS) for (const group of groups) send(group, 'SIGKILL');
  }
}
