import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { toPosix } from '../../../base/paths';
import { isRecord } from '../../../base/read-text';
import { toList } from '../../../stages/project/options/specs/spec';
import { claimForOurs, escapeRegExp } from '../config/defaults';
import { handOver } from '../config/handover';
import type { JestConfig } from '../config/merge';
import { prepareJest } from '../config/prepare';
import { REACT_FOLDERS } from '../settings/development-react';
import type { Loaded } from '../settings/imports';
import type { BuiltRun, TestRequest } from '../settings/run-settings';
import { builtFolders, setupFor } from '../settings/setup';
import type { Variant } from '../settings/variants';
import { FILE_FAILED, outputFileFor, type VariantRun } from './report';

/** React and the built files go to our transformer, whatever the project's config says of them. */
function forBuilt(config: JestConfig, variant: Variant, built: readonly string[]): JestConfig {
  const ours = `(${[REACT_FOLDERS, ...built.map((one) => escapeRegExp(toPosix(one)))].join('|')})`;
  const { globals, projects } = config;
  return {
    ...config,
    // In the tests, too, `__DEV__` has to tell the variants apart.
    ...(isRecord(globals) &&
      '__DEV__' in globals && { globals: { ...globals, __DEV__: variant.env !== 'production' } }),
    transform: { ...claimForOurs(ours), ...(config.transform as object) },
    transformIgnorePatterns: toList(config.transformIgnorePatterns).map((one) => `^(?!.*${ours}).*(?:${String(one)})`),
    setupFilesAfterEnv: [require.resolve('../jest/record-imports'), ...toList(config.setupFilesAfterEnv)],
    ...(Array.isArray(projects) && { projects: projects.map((one: JestConfig) => forBuilt(one, variant, built)) }),
  };
}

export async function runWithJest(request: TestRequest, { variant, resultsFile }: BuiltRun): Promise<VariantRun> {
  const importsFile = path.join(path.dirname(resultsFile), 'imports');
  writeFileSync(importsFile, '');
  process.env.TSX_PACK_TEST_IMPORTS = importsFile;
  // The parent has shown the warnings.
  const { config, args } = await prepareJest(request, () => {});
  // Only now, so that the config is the same for every variant. So is Babel's environment.
  process.env.BABEL_ENV ??= 'test';
  if (variant.env === 'production') process.env.NODE_ENV = 'production';

  const setup = setupFor(request.root);
  const built = [...builtFolders(setup).map((folder) => folder + path.sep), ...setup.outputs];
  const { buildArgv, runCLI } = await import('jest');
  const argv = await buildArgv([`--config=${handOver(forBuilt(config, variant, built))}`, ...args]);
  const outputFile = argv.outputFile && outputFileFor(variant, argv.outputFile);
  // Snapshots are written from the sources alone, and coverage is of the sources alone.
  const { results, globalConfig } = await runCLI({ ...argv, outputFile, ci: true, coverage: false }, [request.root]);

  const lines = readFileSync(importsFile, 'utf8').split('\n').filter(Boolean);
  const loaded = lines.map((line) => JSON.parse(line) as Loaded);
  return {
    code: results.success ? 0 : globalConfig.testFailureExitCode,
    passed: results.numPassedTests,
    files: results.testResults.map(({ testFilePath, testExecError, testResults }) => ({
      test: testFilePath,
      failures: testExecError
        ? [FILE_FAILED]
        : testResults
            .filter(({ status }) => status === 'failed')
            .map((one) => [...one.ancestorTitles, one.title].join(' › ')),
    })),
    imports: { tests: loaded.map(({ test }) => test), notes: [...new Map(loaded.flatMap(({ notes }) => notes))] },
  };
}
