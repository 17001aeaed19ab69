import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { killGroup } from './kill-group';

/** A temporary folder. Neither it nor the processes that work in it outlive the command, however that ends. */
export interface Scratch {
  root: string;
  /** Takes charge of a child that was started with `detached: HAS_GROUPS`. The function returned ends it early. */
  adopt(child: ChildProcess): () => void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function withScratch<T>(use: (scratch: Scratch) => Promise<T>, parent = os.tmpdir()): Promise<T> {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(parent, 'tsx-pack-check-')));
  const guard = spawn(process.execPath, [require.resolve('./guard'), root], {
    env: { ...process.env, NODE_OPTIONS: '' },
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
    windowsHide: true,
  });
  // Without its guard, the command still tidies up after everything but SIGKILL.
  for (const source of [guard, guard.stdin]) source.on('error', () => undefined);

  const running = new Set<number>();
  const adopt = (child: ChildProcess): (() => void) => {
    const { pid } = child;
    const stop = (): void => {
      if (pid === undefined || !running.delete(pid)) return;
      killGroup(pid);
      guard.stdin.write(`-${pid}\n`);
    };
    if (pid !== undefined) {
      running.add(pid);
      guard.stdin.write(`+${pid}\n`);
    }
    child.on('exit', stop);
    return stop;
  };
  const end = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    running.forEach(killGroup);
    running.clear();
    fs.rmSync(root, { recursive: true, force: true, maxRetries: 5 });
    guard.kill('SIGKILL');
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    end();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await use({ root, adopt });
  } finally {
    end();
  }
}
