// A program: it runs the tests against one variant. Each needs a NODE_ENV, and so a process, of its own.
import { writeFileSync } from 'node:fs';
import { toList } from '../../../stages/project/options/specs/spec';
import { formatError } from '../../../base/format-error';
import { handOver } from '../config/handover';
import type { JestConfig } from '../config/merge';
import { prepareJest, type TestRequest } from '../config/prepare';
import { readBuiltRun, type BuiltRun } from '../settings/run-settings';
import type { VariantResults } from './report';

function forBuilt(config: JestConfig): JestConfig {
  // In the tests, too, `__DEV__` has to tell the variants apart.
  const globals = Object.entries(config.globals ?? {}).filter(([name]) => name !== '__DEV__');
  return {
    ...config,
    globals: Object.fromEntries(globals),
    setupFilesAfterEnv: [require.resolve('../jest/record-imports'), ...toList(config.setupFilesAfterEnv)],
    ...(Array.isArray(config.projects) && { projects: config.projects.map(forBuilt) }),
  };
}

async function runVariant(request: TestRequest): Promise<number> {
  // The parent has shown the warnings.
  const { config, args } = await prepareJest(request, () => {});
  const { variant, resultsFile } = readBuiltRun() as BuiltRun;
  const { buildArgv, runCLI } = await import('jest');
  const argv = await buildArgv([`--config=${handOver(forBuilt(config))}`, ...args]);
  const suffix = variant.name.toLowerCase().replace(/\W+/g, '-').replace(/-$/, '');
  const outputFile = argv.outputFile?.replace(/(\.\w+)?$/, `.${suffix}$1`);
  // Snapshots are written from the sources alone, and coverage is of the sources alone.
  const { results, globalConfig } = await runCLI({ ...argv, outputFile, ci: true, coverage: false }, [request.root]);

  const summary: VariantResults = {
    passed: results.numPassedTests,
    files: results.testResults.map(({ testFilePath, testExecError, testResults }) => ({
      test: testFilePath,
      failures: testExecError
        ? ['(the file failed to run)']
        : testResults
            .filter(({ status }) => status === 'failed')
            .map((one) => [...one.ancestorTitles, one.title].join(' › ')),
    })),
  };
  writeFileSync(resultsFile, JSON.stringify(summary));
  return results.success ? 0 : globalConfig.testFailureExitCode;
}

/** Ends the process even if a test left a timer behind, once all output is out. */
function exit(code: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}

void runVariant(JSON.parse(process.argv[2] ?? '') as TestRequest).then(exit, (error: unknown) => {
  const isJests = error instanceof Error && !('remedy' in error);
  console.error(isJests ? error.message : formatError(error, process.cwd()));
  exit(1);
});
