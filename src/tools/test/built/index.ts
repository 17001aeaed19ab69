import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { currentBuild } from '../../shared/current-build';
import { UserError, type Warning } from '../../../base/errors';
import { isFile, relativeTo } from '../../../base/paths';
import { colorsFor } from '../../../base/colors';
import { mergeConfig } from '../config/merge';
import { withUsableNotify } from '../config/notify';
import { usesVitest } from '../config/runner';
import { chosenConfig } from '../config/user-config';
import { describeProject } from '../settings/describe';
import type { BuiltRun, TestRequest } from '../settings/run-settings';
import { warnOfUnknownFlags } from '../settings/script-warning';
import type { Setup } from '../settings/setup';
import { reachOf } from '../settings/imports';
import { withoutOwnFailures } from './own-failures';
import { filesLabel, formatOutcomes, type Outcome, type VariantRun } from './report';
import { variantsOf, type Variant } from '../settings/variants';
import { vitestVersion } from '../vitest/installed';

const VITEST_SOURCES_ONLY = /^(-w|watch|dev|--(ui|coverage\.enabled)(=true)?|--update(=.*)?)$/;
const SOURCES_ONLY = /^(-u|--(watch|watch-?all|coverage|collect-?coverage|update-?snapshot)(=true)?)$/i;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs one variant's process. A signal goes on to it, so that this one lives to remove its files. */
function runProcess(request: TestRequest): Promise<number> {
  const args = [...process.execArgv, require.resolve('./run-variant'), JSON.stringify(request)];
  const child = spawn(process.execPath, args, { stdio: 'inherit', env: { ...process.env, NODE_ENV: 'test' } });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  return new Promise<number>((resolve, reject) => {
    child
      .on('error', reject)
      .on('close', (code, signal) => resolve(signal ? 128 + os.constants.signals[signal] : (code ?? 1)));
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, forward)));
}

/** The outcome, or the exit code if the runner did not get as far as running tests. */
async function testVariant(request: TestRequest, setup: Setup, variant: Variant): Promise<Outcome | number> {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-dist-'));
  try {
    const builtFile = path.join(folder, 'run.json');
    const run: BuiltRun = { variant, resultsFile: path.join(folder, 'results.json') };
    writeFileSync(builtFile, JSON.stringify(run));
    const code = await runProcess({ ...request, settings: { ...request.settings, builtFile } });
    if (!isFile(run.resultsFile)) return code;
    const result = JSON.parse(readFileSync(run.resultsFile, 'utf8')) as VariantRun;
    const { tests, notes } = result.imports;
    return {
      ...result,
      variant,
      reach: new Map(tests.map((test) => [test, reachOf(setup, variant, { test, notes })])),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Builds, unless the outputs are fresh, and gives the variants. */
async function buildVariants({ root, settings }: TestRequest, warn: (warning: Warning) => void): Promise<Variant[]> {
  const { profile } = settings;
  const { plan, result, stale } = await currentBuild({ cwd: root, ...(profile !== undefined && { profile }) }, true);
  if (stale) throw new UserError(stale.where, stale.problem, stale.remedy ?? '');
  const variants = plan ? variantsOf(root, plan) : [];
  if (variants.length === 0) {
    const remedy = 'Add an entry such as src/index.ts, and build it as cjs or esm.';
    throw new UserError('--dist', 'the build has no CommonJS or ES module entry to test.', remedy);
  }
  result?.warnings.forEach(warn);
  console.error(result && !result.cached ? 'Built the library.' : 'The build is up to date.');
  const written = result && new Set(result.files.map((file) => path.resolve(root, file.path)));
  const missing = variants
    .flatMap(({ entries }) => Object.values(entries))
    .find((file) => !(written?.has(file) ?? isFile(file)));
  if (missing === undefined) return variants;
  throw new UserError(
    relativeTo(root, missing),
    'was not written by the build, so it cannot be tested.',
    'Build again. If the "rollup" hook moves the file, name the new path in package.json instead.',
  );
}

/** `test --dist`. Resolves to the exit code. */
export async function testBuilt(request: TestRequest, warn: (warning: Warning) => void): Promise<number> {
  const { root, args } = request;
  const isVitest = usesVitest(request);
  const refused = args.find((arg) => SOURCES_ONLY.test(arg) || (isVitest && VITEST_SOURCES_ONLY.test(arg)));
  if (refused) throw new UserError(refused, 'works on the sources, not with --dist.', 'Run the two apart.');
  warnOfUnknownFlags(root, warn);
  // Mistakes in the config are shown once, and before the build.
  if (isVitest) vitestVersion(root);
  else
    withUsableNotify({ config: await mergeConfig(root, await chosenConfig(root, request.config), warn), args }, warn);
  const variants = await buildVariants(request, warn);
  const setup = await describeProject(root, request.settings);
  const colors = colorsFor(process.stderr);

  const runs: Outcome[] = [];
  for (const variant of variants) {
    console.error(`\n${colors.bold(variant.name)}  ${colors.dim(filesLabel(root, variant))}`);
    const outcome = await testVariant(request, setup, variant);
    if (typeof outcome === 'number') return outcome;
    runs.push(outcome);
  }
  const outcomes = withoutOwnFailures(runs);
  console.error(`\n${formatOutcomes(root, outcomes, colors)}`);

  const failed = outcomes.find(({ code }) => code !== 0);
  const reaches = outcomes.flatMap(({ reach }) => [...reach.values()]);
  if (failed || reaches.length === 0 || reaches.some((one) => one.usesBuild)) return failed?.code ?? 0;
  console.error();
  throw new UserError(
    '--dist',
    'no test loaded a built file.',
    "Import an entry, or the package's name, in the tests.",
  );
}
