import { realpathSync } from 'node:fs';
import nodeModule, { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isInstalled, isJavaScript, isTypeScript } from '../file-kinds';
import { isFile } from '../paths';
import { readJson } from '../read-text';
import { compileModule, jitiFor } from './compile';

/** Configs import `defineConfig` from these. The old tools are gone after a move, or start their CLI when loaded. */
const OWN_NAMES = /^(tsx-pack(\/|$)|(dts-cli|tsdx|tszip)$)/;
const ENDINGS = ['', '.js', '.json', '.ts', '.mjs', '.cjs', '.mts', '.cts', '/index.js', '/index.ts'];

interface Instance {
  module: { exports: unknown };
  finished?: unknown;
}

/**
 * One run of a user's module and of the project's files that it imports. Node cannot forget an ES module, and jiti
 * leaves those and JSON to Node, so the project's files run here; packages load as usual, once.
 */
export class ModuleGraph {
  readonly #instances = new Map<string, Instance>();

  constructor(
    private readonly root: string,
    private readonly onFile: (file: string) => void,
  ) {}

  /** `importers` are the modules that wait for this one, which it must not wait for in turn. */
  async import(file: string, importers: readonly string[] = []): Promise<unknown> {
    const instance = this.#run(file, true, importers);
    if (!importers.includes(file)) await instance.finished;
    return instance.module.exports;
  }

  #run(file: string, async: boolean, importers: readonly string[]): Instance {
    const known = this.#instances.get(file);
    if (known) return known;
    this.onFile(file);
    const require = this.#requireFrom(file);
    const module = { exports: {} as unknown, id: file, filename: file, require };
    const instance: Instance = { module };
    this.#instances.set(file, instance);
    try {
      if (file.endsWith('.json')) module.exports = readJson(this.root, file);
      else {
        const load = (id: string): Promise<unknown> => this.#importFrom(file, id, [...importers, file]);
        const resolve = (id: string): string => jitiFor(this.root, file).esmResolve(id);
        const values = [module.exports, require, module, file, path.dirname(file), load, resolve];
        instance.finished = compileModule(this.root, file, async).apply(module.exports, values);
      }
    } catch (error) {
      this.#instances.delete(file);
      throw error;
    }
    return instance;
  }

  #requireFrom(from: string): NodeJS.Require {
    const native = createRequire(from);
    const load = (id: string): unknown => {
      const file = this.#projectFile(from, id);
      return this.#provided(id) ?? (file ? this.#run(file, false, []).module.exports : native(id));
    };
    return Object.assign(load, native);
  }

  async #importFrom(from: string, id: string, importers: readonly string[]): Promise<unknown> {
    const file = this.#projectFile(from, id);
    return this.#provided(id) ?? (file ? this.import(file, importers) : jitiFor(this.root, from).import(id));
  }

  #provided(id: string): unknown {
    if (OWN_NAMES.test(id)) return createRequire(__filename)(id.startsWith('tsx-pack/') ? id : '../../index');
    if (id !== 'module' && id !== 'node:module') return undefined;
    // What an ES module reads through `createRequire` has to be fresh and reported too.
    const tracked = (from: string | URL): NodeJS.Require => this.#requireFrom(toPath(String(from)));
    return new Proxy(nodeModule, { get: (real, key) => (key === 'createRequire' ? tracked : Reflect.get(real, key)) });
  }

  #projectFile(from: string, id: string): string | undefined {
    const name = id.startsWith('#') ? createRequire(from).resolve(id) : toPath(id);
    if (!/^\.\.?([\\/]|$)/.test(name) && !path.isAbsolute(name)) return undefined;
    const base = path.resolve(path.dirname(from), name);
    const tried = [...ENDINGS.map((ending) => base + ending), base.replace(/\.([cm]?)js(x?)$/, '.$1ts$2')];
    const found = tried.find(isFile);
    if (found === undefined) {
      for (const file of tried) this.onFile(path.normalize(file));
      return undefined;
    }
    const file = realpathSync(found);
    if (isInstalled(this.root, file)) return undefined;
    if (isJavaScript(file) || isTypeScript(file) || file.endsWith('.json')) return file;
    this.onFile(file);
    return undefined;
  }
}

function toPath(id: string): string {
  return id.startsWith('file:') ? fileURLToPath(id) : id;
}
