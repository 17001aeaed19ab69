import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { UserError, messageOf } from '../errors';
import { ownPath } from '../installation';
import type { SyntaxLevel } from '../plan/types';
import type { Minified, MinifyRequest } from './types';

interface Task {
  request: MinifyRequest;
  resolve(result: Minified): void;
  reject(error: Error): void;
}

/** oxc writes ES2015 at the least, so older levels go to Terser whatever was asked for. */
export function usesTerser(tool: MinifyRequest['tool'] | undefined, level: SyntaxLevel): boolean {
  if (tool !== 'oxc') return true;
  return 'year' in level
    ? level.year < 2015
    : level.browsers.some((name) => /^(ie|ie_mob|op_mini|bb|android [2-4]\.)/.test(name));
}

/** Minifies off the main thread: Terser in workers of ours, oxc in its own threads. */
export class Minifier {
  readonly #workers = new Map<Worker, Task | undefined>();
  readonly #queue: Task[] = [];
  readonly #limit = Math.min(4, Math.max(1, availableParallelism() - 1));

  /** Starts a worker now, so that it has loaded Terser by the time that there is work. */
  warmUp(): void {
    if (this.#workers.size === 0) this.#spawn();
  }

  async minify(request: MinifyRequest, signal?: AbortSignal): Promise<Minified> {
    const isTerser = usesTerser(request.tool, request.level);
    if (signal) setMaxListeners(0, signal);
    try {
      if (!isTerser) return await (await import('./oxc')).minifyWithOxc(request);
      return await new Promise<Minified>((resolve, reject) => {
        const task = { request, resolve, reject };
        signal?.throwIfAborted();
        signal?.addEventListener('abort', () => {
          if (this.#queue.includes(task)) this.#queue.splice(this.#queue.indexOf(task), 1);
          reject(new Error('the build was given up'));
        });
        this.#queue.push(task);
        this.#dispatch();
      });
    } catch (cause) {
      const remedy = `Try --minifier ${isTerser ? 'oxc' : 'terser'}, or --no-minify.`;
      throw new UserError(isTerser ? 'Terser' : 'oxc', `could not minify: ${messageOf(cause)}`, remedy, { cause });
    }
  }

  close(): void {
    for (const task of this.#queue.splice(0)) task.reject(new Error('the build was stopped'));
    for (const worker of this.#workers.keys()) void worker.terminate();
  }

  #spawn(): Worker {
    // The parent's flags, such as a loader or `--input-type`, are not meant for it.
    const worker = new Worker(ownPath('dist/minify/worker.js'), { execArgv: [], resourceLimits: { stackSizeMb: 64 } });
    const stop = (error: Error): void => {
      this.#workers.get(worker)?.reject(error);
      this.#workers.delete(worker);
      this.#dispatch();
    };
    worker.on('message', ({ result, error }: { result: Minified; error?: string }) => {
      const task = this.#workers.get(worker);
      this.#workers.set(worker, undefined);
      worker.unref();
      if (error === undefined) task?.resolve(result);
      else task?.reject(new Error(error));
      this.#dispatch();
    });
    worker.on('error', stop).on('exit', () => stop(new Error('its worker stopped')));
    worker.unref();
    this.#workers.set(worker, undefined);
    return worker;
  }

  #dispatch(): void {
    for (let task = this.#queue[0]; task; task = this.#queue[0]) {
      const free = [...this.#workers].find(([, busy]) => !busy)?.[0];
      const worker = free ?? (this.#workers.size < this.#limit ? this.#spawn() : undefined);
      if (!worker) return;
      this.#queue.shift();
      this.#workers.set(worker, task);
      worker.ref();
      worker.postMessage(task.request);
    }
  }
}
