import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { UserError, messageOf } from '../../base/errors';
import type { BuildHook } from '../../stages/project/options/specs/watch';
import { ancestors } from '../../base/paths';
import { GRACE_MS, groupExists, stopTree } from './process-tree';
import { stopWindowsTree } from './windows-tree';

export interface RunningHook {
  /** Rejects if the hook fails by itself, but not if it is stopped. */
  done: Promise<void>;
  /** `hurry` cuts the time short that the hook has to end by itself. */
  stop(hurry: AbortSignal): Promise<void>;
}

/** As in an npm script, the project's binaries are found by name. */
function environment(root: string): NodeJS.ProcessEnv {
  const key = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const bins = ancestors(root).map((folder) => path.join(folder, 'node_modules/.bin'));
  return { ...process.env, [key]: [...bins, process.env[key] ?? []].flat().join(path.delimiter) };
}

const IS_WINDOWS = process.platform === 'win32';

/** What a hook has started gets no signal when we are killed, so another process waits for our end of a pipe to close. */
function guard(leader: number, startedAt: number): ChildProcess {
  const script = `read _; kill -TERM -${leader} && sleep ${GRACE_MS / 1000} && kill -KILL -${leader}`;
  const [program, ...args] = IS_WINDOWS
    ? [process.execPath, require.resolve('./windows-guard'), String(leader), String(startedAt)]
    : ['/bin/sh', '-c', script];
  const options: SpawnOptions = { detached: true, windowsHide: true, stdio: ['pipe', 'ignore', 'ignore'] };
  return spawn(program, args, options).on('error', () => {});
}

function startCommand(name: string, command: string, root: string, background: boolean): RunningHook {
  const detached = background && !IS_WINDOWS;
  const startedAt = Date.now();
  const stdio: SpawnOptions['stdio'] = [background ? 'ignore' : 'inherit', 'inherit', 'inherit'];
  const child = spawn(command, { cwd: root, env: environment(root), shell: true, detached, stdio });
  const watchdog = background && child.pid !== undefined ? guard(child.pid, startedAt) : undefined;
  let leader = child.pid;
  let isStopped = false;
  const done = new Promise<void>((resolve, reject) => {
    const fail = (problem: string): void =>
      reject(new UserError(name, `the command ${problem}: ${command}`, 'Mend the command, or what it runs.'));
    child.on('error', (error) => fail(`did not start (${error.message})`));
    child.on('exit', (code, signal) => {
      // Once nothing of it is left, its number may go to another process.
      if (leader !== undefined && !isStopped && !groupExists(leader)) {
        leader = undefined;
        watchdog?.kill('SIGKILL');
      }
      if (code === 0 || isStopped) resolve();
      else fail(signal ? `was ended by ${signal}` : `exited with code ${code}`);
    });
  });
  return {
    done,
    async stop(hurry) {
      isStopped = true;
      if (leader !== undefined) await (IS_WINDOWS ? stopWindowsTree(leader, startedAt) : stopTree(leader, hurry));
      watchdog?.kill('SIGKILL');
      child.unref();
    },
  };
}

function startFunction(name: string, call: (signal: AbortSignal) => unknown): RunningHook {
  const controller = new AbortController();
  const done = (async () => {
    try {
      await call(controller.signal);
    } catch (cause) {
      if (!controller.signal.aborted) throw new UserError(name, `threw: ${messageOf(cause)}`, 'Mend it.', { cause });
    }
  })();
  return {
    done,
    async stop(hurry) {
      controller.abort();
      const ended = new AbortController();
      const patience = setTimeout(GRACE_MS, undefined, { signal: AbortSignal.any([hurry, ended.signal]) });
      await Promise.race([done, patience]).catch(() => {});
      ended.abort();
    },
  };
}

/** In the `background`, a command cannot read the keyboard, and can be stopped with all that it has started. */
export function startHook<Outcome>(
  name: string,
  hook: BuildHook<Outcome>,
  outcome: Outcome,
  { root, background }: { root: string; background: boolean },
): RunningHook {
  if (typeof hook === 'string') return startCommand(name, hook, root, background);
  return startFunction(name, (signal) => hook(outcome, { signal }));
}
