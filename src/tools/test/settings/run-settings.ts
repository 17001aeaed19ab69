import { readFileSync } from 'node:fs';
import type { Variant } from './variants';

/** What the command's own flags ask of the resolver and transformer. Jest's workers get it through the environment. */
export interface RunSettings {
  powerAssert?: boolean;
  profile?: string;
  /** With `--dist`: a JSON file of a `BuiltRun`, which may be too long for the environment. */
  builtFile?: string;
}

export interface TestRequest {
  root: string;
  /** The test runner's `--config`. */
  config?: string;
  /** The other arguments for the test runner. */
  args: string[];
  settings: RunSettings;
}

/** One run of the tests against built files. */
export interface BuiltRun {
  variant: Variant;
  resultsFile: string;
}

export const RUN_SETTINGS = 'TSX_PACK_TEST_RUN';

export function readRunSettings(): RunSettings {
  return JSON.parse(process.env[RUN_SETTINGS] ?? '{}') as RunSettings;
}

let builtRun: BuiltRun | undefined;

export function readBuiltRun(): BuiltRun | undefined {
  const file = builtRun ? undefined : readRunSettings().builtFile;
  if (file !== undefined) builtRun = JSON.parse(readFileSync(file, 'utf8')) as BuiltRun;
  return builtRun;
}
