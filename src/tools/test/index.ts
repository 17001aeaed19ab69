import type { Warning } from '../../base/errors';
import { handOver } from './config/handover';
import { prepareJest, type TestRequest } from './config/prepare';

/** Runs Jest in this process, so that it has the terminal, the signals and the debugger. It sets the exit code itself. */
export async function runTests(request: TestRequest, warn: (warning: Warning) => void): Promise<void> {
  const { config, args } = await prepareJest(request, warn);
  await (await import('jest')).run([`--config=${handOver(config)}`, ...args]);
}
