// Minifies one chunk, on a thread that terser-runner.ts gives a deep stack.
import { parentPort, workerData } from 'node:worker_threads';
import { minify_sync, type MinifyOptions } from 'terser';

const { code, options } = workerData as { code: string; options: MinifyOptions };
const result = minify_sync(code, options);
parentPort?.postMessage({ code: result.code, map: result.map });
