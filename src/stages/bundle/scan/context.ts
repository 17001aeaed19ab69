import * as fs from 'node:fs/promises';
import type { EmittedFile, Plugin, PluginContext, ProgramNode, RollupFsModule, RollupLog } from 'rollup';
import { parseAst } from 'rollup/parseAst';
import type { ScannedModule } from './module';
import type { Asker, Question } from './resolve';

/** What a plugin can ask of the scan that runs it. */
export interface Host {
  readonly modules: ReadonlyMap<string, ScannedModule>;
  /** The files that plugins have emitted, by the reference that they got. */
  readonly emitted: Map<string, EmittedFile>;
  resolve(question: Question): ReturnType<PluginContext['resolve']>;
  load: PluginContext['load'];
  emitFile(file: EmittedFile): string;
  addInput(file: string): void;
  warn(log: RollupLog): void;
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Rollup itself takes far longer to load
const { version: rollupVersion } = require('rollup/package.json') as { version: string };

export type Log = Parameters<PluginContext['warn']>[0];

export function asLog(given: Log): RollupLog {
  const log = typeof given === 'function' ? given() : given;
  return typeof log === 'string' ? { message: log } : { ...log, message: log.message };
}

export function resolverFor(host: Host, plugin: Plugin, askers: readonly Asker[] = []): PluginContext['resolve'] {
  return async (specifier, importer, { skipSelf = true, ...options } = {}) => {
    const isAgain = askers.some(
      (one) => one.plugin === plugin && one.specifier === specifier && one.importer === importer,
    );
    if (skipSelf && isAgain) return null;
    return host.resolve({
      ...options,
      specifier,
      importer,
      askers: skipSelf ? [...askers, { plugin, specifier, importer }] : askers,
    });
  };
}

/** The `this` of a plugin's hooks. */
export function pluginContext(host: Host, plugin: Plugin): PluginContext {
  const cache = new Map<string, never>();
  const read = new Set<string>();
  return {
    meta: { rollupVersion, watchMode: false },
    fs: fs as unknown as RollupFsModule,
    cache: cache as PluginContext['cache'],
    parse: parseAst,
    resolve: resolverFor(host, plugin),
    load: (options) => host.load(options),
    getModuleIds: () => host.modules.keys(),
    getModuleInfo: (id) => host.modules.get(id) ?? null,
    addWatchFile: (file) => (read.add(file), host.addInput(file)),
    getWatchFiles: () => [...read],
    emitFile: (file) => host.emitFile(file),
    setAssetSource: (reference, source) => void Object.assign(host.emitted.get(reference) ?? {}, { source }),
    getFileName(reference) {
      const { fileName } = host.emitted.get(reference) ?? {};
      if (fileName === undefined) throw new Error('An emitted file has no name until it is rendered.');
      return fileName;
    },
    debug() {},
    info() {},
    warn: (log) => host.warn({ ...asLog(log), code: 'PLUGIN_WARNING', plugin: plugin.name }),
    error(error) {
      throw typeof error === 'string' ? new Error(error) : Object.assign(new Error(error.message), error);
    },
  };
}

/** A `this.parse` for the steps of one module, most of which leave its code as it is. */
export function sharedParser(): PluginContext['parse'] {
  let last: { code: string; ast: ProgramNode } | undefined;
  return (code, options) => {
    if (last?.code === code) return last.ast;
    // A tree that may hold JSX would be a wrong answer to a step that parses to find that out.
    if (options?.jsx) return parseAst(code, options);
    last = { code, ast: parseAst(code, options) };
    return last.ast;
  };
}
