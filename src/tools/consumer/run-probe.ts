import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import type { Env } from '../../stages/plan/types';
import type { Consumer } from './consumer';
import { HAS_GROUPS } from './kill-group';
import type { Ending, ProbeReport, ProbeRequest } from './probe';

export interface Attempt extends Pick<ProbeRequest, 'specifier' | 'loader' | 'globals' | 'kinds'> {
  env: Env;
  /** Beyond those that Node sets. */
  conditions: string[];
  dom: boolean;
}

/** The conditions that Node sets, beside `require` or `import`. */
export const NODE_CONDITIONS = ['node', 'node-addons', 'module-sync'];

/** The versions of Node whose `require` loads ES modules. */
export const REQUIRES_MODULES = '^20.19.0 || >=22.12.0';

/** Without what would let Node find or preload other packages: `NODE_PATH`, `NODE_OPTIONS`, the home folder. */
function environment(root: string, env: Env): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([key]) => !/^(NODE_|npm_|DEBUG$)/i.test(key));
  return { ...Object.fromEntries(kept), NODE_ENV: env, HOME: root, USERPROFILE: root };
}

function start({ root, adopt }: Consumer, attempt: Attempt, seconds: number): Promise<ProbeReport> {
  const { specifier, loader, globals, kinds, env, conditions, dom } = attempt;
  const reportFile = path.join(root, `${randomUUID()}.json`);
  const jsdom = dom ? require.resolve('jsdom') : undefined;
  const request: ProbeRequest = { specifier, loader, globals, kinds, reportFile, jsdom };
  const flags = ['--no-warnings', ...conditions.map((condition) => `--conditions=${condition}`)];
  const child = spawn(process.execPath, [...flags, require.resolve('./probe'), JSON.stringify(request)], {
    cwd: root,
    env: environment(root, env),
    stdio: 'ignore',
    detached: HAS_GROUPS,
  });
  const stop = adopt(child);
  let hung = false;
  const timer = setTimeout(
    () => {
      hung = true;
      stop();
    },
    Math.min(seconds * 1000, 2 ** 31 - 1),
  );

  return new Promise<ProbeReport>((resolve, reject) => {
    child.on('error', reject).on('exit', (code, killer) => {
      try {
        resolve(JSON.parse(readFileSync(reportFile, 'utf8')) as ProbeReport);
      } catch {
        const ending: Ending = hung ? { how: 'hung' } : { how: 'exited', status: killer ?? `code ${code}` };
        resolve({ ending, required: [], requiredModules: [] });
      }
    });
  }).finally(() => clearTimeout(timer));
}

let freeSlots = Math.min(8, Math.max(4, availableParallelism()));
const waiting: (() => void)[] = [];

/** Loads one export in a Node of its own, so that it cannot lean on what another has set up. A few run at a time. */
export async function runProbe(consumer: Consumer, attempt: Attempt, seconds: number): Promise<ProbeReport> {
  if (freeSlots > 0) freeSlots--;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await start(consumer, attempt, seconds);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else freeSlots++;
  }
}
