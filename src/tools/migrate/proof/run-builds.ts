import path from 'node:path';
import spawn from 'cross-spawn';
import { ownPath } from '../../../base/installation';
import { declares, readManifest } from '../../../stages/project/package-json';
import { managerEnv } from '../../packages/install';
import type { PackageManager } from '../../packages/package-manager';
import type { BuildStep } from '../old/types';

export interface FailedBuild {
  step: BuildStep;
  hasTypeErrors: boolean;
}

/** A member of a workspace is built after those that it depends on. */
function inOrder(steps: readonly BuildStep[]): BuildStep[] {
  const [seen, ordered] = [new Set<BuildStep>(), new Array<BuildStep>()];
  const visit = (step: BuildStep): void => {
    if (seen.has(step)) return;
    seen.add(step);
    const pkg = readManifest(step.folder);
    steps.filter(({ folder }) => declares(pkg, String(readManifest(folder).name))).forEach(visit);
    ordered.push(step);
  };
  steps.forEach(visit);
  return ordered;
}

/** Shows the build's output as it comes. */
function run(step: BuildStep, manager: PackageManager): Promise<FailedBuild | undefined> {
  const [program, ...args] =
    step.script === undefined
      ? [process.execPath, path.join(ownPath('bin'), 'tsx-pack.js'), 'build']
      : [manager.name, 'run', step.script];
  return new Promise((resolve) => {
    let output = '';
    const child = spawn(program, args, { cwd: step.folder, env: managerEnv(), stdio: ['ignore', 'pipe', 'pipe'] });
    child.stdout?.on('data', (chunk: Buffer) => ((output += chunk), process.stdout.write(chunk)));
    child.stderr?.on('data', (chunk: Buffer) => ((output += chunk), process.stderr.write(chunk)));
    child.on('error', () => resolve({ step, hasTypeErrors: false }));
    child.on('close', (code) => resolve(code === 0 ? undefined : { step, hasTypeErrors: /TS\d{4,5}:/.test(output) }));
  });
}

/** Stops at the first build that fails. */
export async function runBuilds(
  steps: readonly BuildStep[],
  manager: PackageManager,
): Promise<FailedBuild | undefined> {
  for (const step of inOrder(steps)) {
    const failure = await run(step, manager);
    if (failure) return failure;
  }
  return undefined;
}
