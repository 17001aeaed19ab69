import Module from 'node:module';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Has V8 keep its compiled code for the modules that this thread loads from now on. Node 20 cannot. */
export function keepCompiledCode(): void {
  (Module as { enableCompileCache?(): void }).enableCompileCache?.();
}

/**
 * With two cores, TurboFan's threads take more time from one build than its code gives back. Maglev alone is enough.
 * V8's flags differ between versions, so this is for the Node on which it was measured.
 */
export function tuneForOneBuild(): void {
  if (!process.version.startsWith('v24.') || availableParallelism() > 2) return;
  setFlagsFromString('--no-turbofan --invocation-count-for-maglev=1500');
}
