import type { createTransformer } from 'babel-jest';

type Process = Awaited<ReturnType<typeof createTransformer>>['process'];

/** What Jest tells a transformer. */
export type JestOptions = Parameters<Process>[2];
export type Transformed = ReturnType<Process>;

/** How one file is transformed. */
export interface Recipe {
  /** All that the result depends on, beside the file's text and path. Without it, the result itself is the key. */
  key?: unknown;
  run(): Transformed;
}
