import { parentPort } from 'node:worker_threads';
import { keepCompiledCode } from '../engine';
import { messageOf } from '../errors';
import type { MinifyRequest } from './types';

keepCompiledCode();
void import('./terser').then(({ minifyWithTerser }) => {
  parentPort?.on('message', (request: MinifyRequest) => {
    try {
      parentPort?.postMessage({ result: minifyWithTerser(request) });
    } catch (error) {
      parentPort?.postMessage({ error: messageOf(error) });
    }
  });
});
