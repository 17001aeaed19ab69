import path from 'node:path';
import { codeOf } from '../../../base/errors';
import type { TestRequest } from '../settings/run-settings';
import type { Variant } from '../settings/variants';
import { prepareVitest, starting } from '../vitest/run';
import { importNotes } from '../vitest/sources';
import type { Task } from '../vitest/types';
import { FILE_FAILED, outputFileFor, type VariantRun } from './report';

/** Each test, and each suite that failed by itself, with the names that lead to it. */
function resultsIn({ tasks = [] }: Task, names: readonly string[] = []): { name: string; state?: string }[] {
  return tasks.flatMap((task) => {
    const trail = [...names, task.name];
    const own =
      !task.tasks || task.result?.errors?.length ? [{ name: trail.join(' › '), state: task.result?.state }] : [];
    return [...own, ...resultsIn(task, trail)];
  });
}

export async function runWithVitest(request: TestRequest, variant: Variant): Promise<VariantRun> {
  const { api, filters, options, vite } = await prepareVitest(request);
  const preload = `--require ${JSON.stringify(require.resolve('../vitest/preload-react'))}`;
  if (variant.env === 'production') process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} ${preload}`.trim();

  // Snapshots are written from the sources alone, and coverage is of the sources alone.
  const vitest = await starting(() => api.createVitest('test', { ...options, coverage: { enabled: false } }, vite));
  const { config } = vitest;
  config.snapshotOptions.updateSnapshot = 'none';
  if (typeof config.outputFile === 'string') config.outputFile = outputFileFor(variant, config.outputFile);
  else if (config.outputFile) {
    const renamed = Object.entries(config.outputFile).map(
      ([key, file]) => [key, outputFileFor(variant, file)] as const,
    );
    config.outputFile = Object.fromEntries(renamed);
  }
  try {
    await vitest.start(filters);
  } catch (error) {
    // Vitest has said so, and has set the exit code.
    if (codeOf(error) !== 'VITEST_FILES_NOT_FOUND') throw error;
  }
  const files = vitest.state.getFiles().map((file) => ({
    test: path.normalize(file.filepath),
    results: resultsIn(file),
    hasFailed: Boolean(file.result?.errors?.length),
  }));
  await vitest.close();

  return {
    code: Number(process.exitCode ?? 0),
    passed: files.flatMap(({ results }) => results).filter(({ state }) => state === 'pass').length,
    files: files.map(({ test, results, hasFailed }) => ({
      test,
      failures: hasFailed ? [FILE_FAILED] : results.filter(({ state }) => state === 'fail').map(({ name }) => name),
    })),
    imports: { tests: files.filter(({ hasFailed }) => !hasFailed).map(({ test }) => test), notes: [...importNotes] },
  };
}
