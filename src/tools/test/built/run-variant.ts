// A program: it runs the tests against one variant. Each needs a NODE_ENV, and so a process, of its own.
import { writeFileSync } from 'node:fs';
import { formatError } from '../../../base/format-error';
import { usesVitest } from '../config/runner';
import { RUN_SETTINGS, readBuiltRun, type BuiltRun, type TestRequest } from '../settings/run-settings';

async function runVariant(request: TestRequest): Promise<number> {
  process.env[RUN_SETTINGS] = JSON.stringify(request.settings);
  const run = readBuiltRun() as BuiltRun;
  const result = usesVitest(request)
    ? await (await import('./with-vitest')).runWithVitest(request, run.variant)
    : await (await import('./with-jest')).runWithJest(request, run);
  writeFileSync(run.resultsFile, JSON.stringify(result));
  return result.code;
}

/** Ends the process even if a test left a timer behind, once all output is out. */
function exit(code: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}

void runVariant(JSON.parse(process.argv[2] ?? '') as TestRequest).then(exit, (error: unknown) => {
  const isRunners = error instanceof Error && !('remedy' in error);
  console.error(isRunners ? error.message : formatError(error, process.cwd()));
  exit(1);
});
