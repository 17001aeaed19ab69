import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import createPlugin from '@rollup/plugin-terser';
import type { MinifyOptions, MinifyOutput } from 'terser';
import { messageOf } from '../../base/errors';
import type { Minified } from './types';

type RenderChunk = (code: string, chunk: undefined, output: { sourcemap: boolean }) => Promise<string | Minified>;

/** The build itself keeps one core busy, and each worker has to load Terser and warm up. */
const WORKERS = Math.max(1, Math.min(4, availableParallelism() - 1));

/** The plugin's workers inherit Node's flags. Under the first they cannot start; under the second a failure is silent. */
function canUseWorkers(): boolean {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  return !/--(input[-_]type|unhandled[-_]rejections|(experimental-)?permission)/.test(flags);
}

function instanceWith(options: MinifyOptions, maxWorkers: number): RenderChunk {
  return createPlugin({ ...options, maxWorkers }).renderChunk as unknown as RenderChunk;
}

function toMinified({ code = '', map }: MinifyOutput): Minified {
  return { code, map: typeof map === 'string' ? (JSON.parse(map) as Minified['map']) : null };
}

async function onThisThread(code: string, options: MinifyOptions): Promise<Minified> {
  return toMinified(await (await import('terser')).minify(code, structuredClone(options)));
}

/** Terser needs more stack for a long expression than Rollup does, and more than the plugin's workers have. */
async function withDeepStack(code: string, options: MinifyOptions): Promise<Minified> {
  const settings = { execArgv: [], resourceLimits: { stackSizeMb: 64 }, workerData: { code, options } };
  const [output] = await once(new Worker(path.join(__dirname, 'deep-worker.js'), settings), 'message');
  return toMinified(output as MinifyOutput);
}

/** Runs Terser for one build, through one instance of @rollup/plugin-terser for each set of options. */
export class TerserRunner {
  readonly #plugins = new Map<string, RenderChunk>();
  readonly #waiting: (() => void)[] = [];
  /**
   * The plugin cannot take back a chunk, and ends its workers when it has none left. So it is given one more than it
   * works on, and the rest wait here, where a build that is given up can drop them.
   */
  #free = WORKERS + 1;

  /** By their options: the instances whose worker has been started ahead. */
  readonly #started = new Map<string, RenderChunk>();

  constructor(private readonly signal: AbortSignal | undefined) {}

  /**
   * Starts a worker for the next chunk with these options, and settles once it is ready. The plugin ends a worker as
   * soon as it hears that nothing is left, so this is of use only if that chunk comes before the event loop next turns.
   */
  async startAhead(options: MinifyOptions): Promise<void> {
    if (!canUseWorkers()) return;
    const render = instanceWith(options, 1);
    this.#started.set(JSON.stringify(options), render);
    await render('', undefined, { sourcemap: false });
  }

  async run(code: string, options: MinifyOptions, sourcemap: boolean): Promise<Minified> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      this.signal?.throwIfAborted();
      return await this.#minify(code, options, sourcemap).catch((error: unknown) => {
        if (!messageOf(error).includes('Maximum call stack')) throw error;
        return withDeepStack(code, { ...options, sourceMap: sourcemap });
      });
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#free++;
    }
  }

  async #minify(code: string, options: MinifyOptions, sourcemap: boolean): Promise<Minified> {
    // Reserved names are one chunk's own, and an instance for each such chunk would start a worker for each.
    if (options.mangle || !canUseWorkers()) return onThisThread(code, { ...options, sourceMap: sourcemap });
    const key = JSON.stringify(options);
    const render = this.#started.get(key) ?? this.#plugins.get(key) ?? instanceWith(options, WORKERS);
    if (!this.#started.delete(key)) this.#plugins.set(key, render);
    const result = await render(code, undefined, { sourcemap });
    const minified = typeof result === 'string' ? { code: result, map: null } : result;
    // The plugin gives its input back where Terser has left nothing of it.
    return minified.code === code ? onThisThread(code, { ...options, sourceMap: sourcemap }) : minified;
  }
}
