import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { UserError, codeOf, messageOf } from '../../../../base/errors';
import { compileModule, jitiFor } from '../../../../base/load/compile';
import { complete, isUsers, pathOf } from '../../../../base/load/locate';
import { relativeTo } from '../../../../base/paths';
import { isRecord, readJson, readText } from '../../../../base/read-text';
import { withOtherVersion, type OtherVersion } from './other-version';

/** All that a config needs of its tool. */
const TOOL = {
  __esModule: true,
  defineConfig: (config: unknown): unknown => config,
  mergeConfig: (...configs: object[]): object => Object.assign({}, ...configs) as object,
};

/** Stands for a package that is not installed, so that a plugin from it can be called and put in a list. */
function standIn(name: string): unknown {
  const member = (_: unknown, key: string | symbol): unknown =>
    key === 'name' ? name : key === 'then' || typeof key === 'symbol' ? undefined : proxy;
  const proxy: unknown = new Proxy(function () {}, { get: member, apply: () => proxy, construct: () => ({ name }) });
  return proxy;
}

/** Runs a config of code, and the user's files that it imports, whether or not its tool and plugins are installed. */
export class ConfigRun {
  /** The packages that were stood in for. */
  readonly missing = new Set<string>();
  /** The text of each file of code that has run, by its path. */
  readonly code = new Map<string, string>();
  readonly #modules = new Map<string, { exports: unknown }>();

  constructor(
    private readonly root: string,
    private readonly other?: OtherVersion,
  ) {}

  /** Calls `use` with the default export. Configs read files relative to the folder that the tool ran in. */
  async with<T>(file: string, use: (exported: unknown) => T | Promise<T>): Promise<T> {
    const before = process.cwd();
    try {
      process.chdir(this.root);
      const exports = await this.#import(file, file);
      return await use(await (isRecord(exports) ? (exports.default ?? exports.tsup ?? exports) : exports));
    } catch (cause) {
      if (cause instanceof UserError) throw cause;
      const remedy =
        this.missing.size > 0 ? `Install ${[...this.missing].join(', ')}, and migrate again.` : 'Mend the file.';
      throw new UserError(relativeTo(this.root, file), `failed to load: ${messageOf(cause)}`, remedy, { cause });
    } finally {
      process.chdir(before);
    }
  }

  /** The file behind an import, or else the module itself. */
  #find(from: string, id: string): { file: string } | { module: unknown } {
    if (/^(tsup|tsdown)($|\/)/.test(id)) return { module: TOOL };
    if (isBuiltin(id)) {
      const builtin = createRequire(from)(id) as object;
      return { module: this.other ? withOtherVersion(id, builtin, this.other) : builtin };
    }
    const base = pathOf(from, id);
    const url = base ? undefined : jitiFor(this.root, from).esmResolve(id, { try: true });
    const file = base ? complete(base, () => undefined) : url && fileURLToPath(url);
    if (file) return { file };
    if (base) throw new Error(`${id} was not found.`);
    this.missing.add(id);
    return { module: standIn(id) };
  }

  #start(file: string, async: boolean): { module: { exports: unknown }; finished?: unknown } {
    const known = this.#modules.get(file);
    if (known) return { module: known };
    const module = { exports: file.endsWith('.json') ? readJson(this.root, file) : {} };
    this.#modules.set(file, module);
    if (file === this.other?.manifest) module.exports = { ...(module.exports as object), version: this.other.version };
    if (file.endsWith('.json')) return { module };
    this.code.set(file, readText(file));
    const require = Object.assign((id: string) => this.#require(file, id), createRequire(file));
    const load = (id: string): Promise<unknown> => this.#import(file, id);
    const resolve = (id: string): string => new URL(id, pathToFileURL(file)).href;
    const values = [module.exports, require, module, file, path.dirname(file), load, resolve];
    return { module, finished: compileModule(this.root, file, async).apply(module.exports, values) };
  }

  #require(from: string, id: string): unknown {
    const found = this.#find(from, id);
    if ('module' in found) return found.module;
    return isUsers(this.root, found.file) ? this.#start(found.file, false).module.exports : createRequire(from)(id);
  }

  async #import(from: string, id: string): Promise<unknown> {
    const found = this.#find(from, id);
    if ('module' in found) return found.module;
    if (!isUsers(this.root, found.file)) {
      try {
        return await jitiFor(this.root, from).import(found.file);
      } catch (error) {
        // A shared config that imports the tool, which is not there.
        if (!codeOf(error)?.endsWith('MODULE_NOT_FOUND')) throw error;
      }
    }
    const { module, finished } = this.#start(found.file, true);
    await finished;
    return module.exports;
  }
}
