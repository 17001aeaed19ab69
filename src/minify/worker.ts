import { parentPort } from 'node:worker_threads';
import { messageOf } from '../errors';
import { minifyWithTerser } from './terser';
import type { MinifyRequest } from './types';

parentPort?.on('message', (request: MinifyRequest) => {
  try {
    parentPort?.postMessage({ result: minifyWithTerser(request) });
  } catch (error) {
    parentPort?.postMessage({ error: messageOf(error) });
  }
});
