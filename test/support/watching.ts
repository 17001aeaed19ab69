import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { BIN, cleanEnv } from './project';

const started = [];

export async function stopWatchers() {
  await Promise.all(started.splice(0).map((watcher) => watcher.stop()));
}

/** Waits for a condition. The limit only guards against a hang. */
export async function until(condition, describe = () => String(condition)) {
  for (const deadline = Date.now() + 120_000; !condition(); await setTimeout(10)) {
    if (Date.now() > deadline) throw new Error(`It never happened: ${describe()}`);
  }
}

/** For tests that count work. On a busy machine, a plain write can show a watcher the emptied file as a change of its own. */
export function saveAtOnce(lib, files) {
  for (const [file, content] of Object.entries(files)) {
    lib.write({ '../saved': content });
    fs.renameSync(lib.path('../saved'), lib.path(file));
  }
}

/** A dead process that nobody has collected does not count. */
export function isRunning(pid) {
  if (process.platform === 'linux') {
    try {
      return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
    } catch {
      return false;
    }
  }
  return /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim());
}

/** A running tsx-pack command, usually `watch`. */
export function start(lib, args, env = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd: lib.root, env: cleanEnv(env) });
  const ended = new Promise((resolve) => child.on('close', (code, signal) => resolve({ code, signal })));
  const lines = (pattern) => [...watcher.stdout.matchAll(pattern)].map((match) => match[1]);
  const watcher = {
    pid: child.pid,
    ended,
    stdout: '',
    stderr: '',
    /** What each build so far said had changed. */
    starts: () => lines(/\] Building(?:: )?(.*?)(?: changed)?\n/g),
    outcomes: () => lines(/\] Watching for changes(.*)\n/g).map((rest) => (rest ? 'failure' : 'success')),
    until: (condition) => until(condition, () => `${condition}\n${watcher.stdout}\n${watcher.stderr}`),
    /** Makes a change, and waits until a later build has ended that way, `holds` is true, and nothing is under way. */
    async after(change, outcome = 'success', holds = () => true) {
      const before = watcher.outcomes().length;
      await change();
      const isIdle = () => /\] Watching/.test(lines(/(\] (Building|Watching).*)\n/g).at(-1));
      await watcher.until(
        () => watcher.outcomes().length > before && watcher.outcomes().at(-1) === outcome && isIdle() && holds(),
      );
    },
    first: (outcome) => watcher.after(() => {}, outcome),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => (watcher[stream] += text));
  }
  started.push(watcher);
  return watcher;
}
