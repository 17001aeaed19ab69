import type { Warning } from '../../base/errors';
import { handOver } from './config/handover';
import { prepareJest } from './config/prepare';
import { usesVitest } from './config/runner';
import type { TestRequest } from './settings/run-settings';
import { warnOfUnknownFlags } from './settings/script-warning';

/** Runs the tests in this process, so that they have the terminal, the signals and the debugger. The runner sets the exit code. */
export async function runTests(request: TestRequest, warn: (warning: Warning) => void): Promise<void> {
  warnOfUnknownFlags(request.root, warn);
  if (usesVitest(request)) return (await import('./vitest/run')).runVitest(request);
  const { config, args } = await prepareJest(request, warn);
  await (await import('jest')).run([`--config=${handOver(config)}`, ...args]);
}
