import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Env } from '../../stages/plan/types';
import type { Consumer } from './consumer';
import type { Ending, ProbeReport, ProbeRequest } from './probe';
import type { Loader } from './types';

export interface Attempt {
  specifier: string;
  loader: Loader;
  env: Env;
  /** Beyond those that Node sets. */
  conditions: string[];
  dom: boolean;
}

/** Our own build turns each `import()` into a `require`, so the real one stands in a file of the temporary project. */
export function prepareProbes({ root }: Consumer): void {
  const code = 'module.exports = (specifier) => import(specifier).then((loaded) => ({ loaded }));\n';
  writeFileSync(path.join(root, 'import.cjs'), code);
}

/** Without what would let Node find or preload other packages: `NODE_PATH`, `NODE_OPTIONS`, the home folder. */
function environment(root: string, env: Env): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([key]) => !/^(NODE_|npm_|DEBUG$)/i.test(key));
  return { ...Object.fromEntries(kept), NODE_ENV: env, HOME: root, USERPROFILE: root };
}

/** Loads one export in a Node of its own, so that it cannot lean on what another has set up. */
export function runProbe({ root, signal }: Consumer, attempt: Attempt, seconds: number): Promise<ProbeReport> {
  const { specifier, loader, env, conditions, dom } = attempt;
  const reportFile = path.join(root, `${randomUUID()}.json`);
  const request: ProbeRequest = { specifier, loader, reportFile, jsdom: dom ? require.resolve('jsdom') : undefined };
  const flags = ['--no-warnings', ...conditions.map((condition) => `--conditions=${condition}`)];
  const hasGroups = process.platform !== 'win32';
  signal.throwIfAborted();
  const child = spawn(process.execPath, [...flags, require.resolve('./probe'), JSON.stringify(request)], {
    cwd: root,
    env: environment(root, env),
    stdio: 'ignore',
    detached: hasGroups,
  });
  const stop = (): void => {
    try {
      // The group holds whatever the export has started.
      if (child.pid) process.kill(hasGroups ? -child.pid : child.pid, 'SIGKILL');
    } catch {
      // All of it has ended already.
    }
  };
  let hung = false;
  const timer = setTimeout(
    () => {
      hung = true;
      stop();
    },
    Math.min(seconds * 1000, 2 ** 31 - 1),
  );
  signal.addEventListener('abort', stop);

  return new Promise<ProbeReport>((resolve, reject) => {
    child.on('error', reject).on('exit', (code, killer) => {
      stop();
      try {
        resolve(JSON.parse(readFileSync(reportFile, 'utf8')) as ProbeReport);
      } catch {
        const ending: Ending = hung ? { how: 'hung' } : { how: 'exited', status: killer ?? `code ${code}` };
        resolve({ ending, required: [], requiredModules: [] });
      }
    });
  }).finally(() => {
    clearTimeout(timer);
    signal.removeEventListener('abort', stop);
  });
}
