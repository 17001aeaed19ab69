import Module from 'node:module';

/** Has V8 keep its compiled code for the modules that this thread loads from now on. Node 20 cannot. */
export function keepCompiledCode(): void {
  (Module as { enableCompileCache?(): void }).enableCompileCache?.();
}
