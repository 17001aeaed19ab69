import { realpathSync } from 'node:fs';
import nodeModule, { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isJavaScript, isTypeScript } from '../file-kinds';
import { isFile } from '../paths';
import { readJson, readText } from '../read-text';
import { compileModule, compilesAsCommonJs, jitiFor } from './compile';
import { OWN_NAMES, complete, isUsers, pathOf, resolveAfresh } from './locate';
import { userModules, type Owner } from './registry';
import { ownModule } from './require-hook';

interface Instance {
  module: { exports: unknown };
  finished?: unknown;
}

/**
 * One run of a user's module that Node cannot run, such as TypeScript, and of the user's files that it imports. Each
 * may be ESM or CommonJS whatever its name, and may leave out extensions. Installed packages load as usual, once.
 */
export class ModuleGraph {
  readonly #instances = new Map<string, Instance>();

  constructor(private readonly owner: Owner) {}

  require(file: string): unknown {
    return this.#run(file, false, []).module.exports;
  }

  /** `importers` are the modules that wait for this one, which it must not wait for in turn. */
  async import(file: string, importers: readonly string[] = []): Promise<unknown> {
    const instance = this.#run(file, true, importers);
    if (!importers.includes(file)) await instance.finished;
    return instance.module.exports;
  }

  #run(file: string, async: boolean, importers: readonly string[]): Instance {
    const known = this.#instances.get(file);
    if (known) return known;
    const { root } = this.owner;
    userModules.add(file, this.owner);
    const require = this.#requireFrom(file);
    const module = { exports: {} as unknown, id: file, filename: file, require };
    const instance: Instance = { module };
    this.#instances.set(file, instance);
    try {
      if (file.endsWith('.json')) module.exports = readJson(root, file);
      else {
        const load = (id: string): Promise<unknown> => this.#importFrom(file, id, [...importers, file]);
        const resolve = (id: string): string =>
          id.startsWith('.') ? new URL(id, pathToFileURL(file)).href : jitiFor(root, file).esmResolve(id);
        const values = [module.exports, require, module, file, path.dirname(file), load, resolve];
        instance.finished = compileModule(root, file, async).apply(module.exports, values);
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
      const provided = this.#provided(id);
      if (provided) return provided;
      const base = pathOf(from, id);
      const file = this.#runnable(base && complete(base, this.owner.onTried));
      return file ? this.require(file) : native(id);
    };
    return Object.assign(load, native);
  }

  async #importFrom(from: string, id: string, importers: readonly string[]): Promise<unknown> {
    const provided = this.#provided(id);
    if (provided) return provided;
    const found = this.#resolveImport(from, id);
    const file = this.#runnable(found);
    if (!file) return jitiFor(this.owner.root, from).import(found ?? id);
    const exports = await this.import(file, importers);
    // To Node, the default export of CommonJS is the whole of it. TypeScript goes by `__esModule`, except in `.mts`.
    const isWhole = !/\.(c?ts|tsx)$/.test(from) && (exports as { __esModule?: unknown } | null)?.__esModule;
    const isCommonJs = isWhole && isJavaScript(file) && compilesAsCommonJs(readText(file));
    return isCommonJs ? { ...(exports as object), __esModule: true, default: exports } : exports;
  }

  #resolveImport(from: string, id: string): string | undefined {
    const { root, onTried } = this.owner;
    if (isBuiltin(id) || id.startsWith('data:')) return undefined;
    const base = pathOf(from, id);
    if (base) return complete(base, onTried);
    const file = resolveAfresh('import', from, id, onTried);
    const url = file ? undefined : jitiFor(root, from).esmResolve(id, { try: true });
    const found = url?.startsWith('file:') ? fileURLToPath(url) : file;
    return found && isFile(found) ? realpathSync(found) : undefined;
  }

  /** The file, if it is the user's and of a kind that runs here. */
  #runnable(file: string | undefined): string | undefined {
    if (!file || !isUsers(this.owner.root, file)) return undefined;
    if (isJavaScript(file) || isTypeScript(file) || file.endsWith('.json')) return file;
    this.owner.onFile(file);
    return undefined;
  }

  #provided(id: string): unknown {
    if (OWN_NAMES.test(id)) return ownModule(id);
    if (id !== 'module' && id !== 'node:module') return undefined;
    // What an ES module reads through `createRequire` has to be part of this run too.
    const tracked = (from: string | URL): NodeJS.Require => this.#requireFrom(pathOf('', String(from)) ?? String(from));
    return new Proxy(nodeModule, { get: (real, key) => (key === 'createRequire' ? tracked : Reflect.get(real, key)) });
  }
}
