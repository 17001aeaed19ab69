import { setImmediate } from 'node:timers/promises';
import type { EmittedFile, InputOptions, IsExternal, Plugin, PluginContext, ResolvedId, RollupLog } from 'rollup';
import type { JobContext } from '../job/context';
import { pluginContext, resolverFor, type Host } from './context';
import { hooksNamed, type Hook, type HookName } from './hooks';
import { loadModule, type Loaders } from './load';
import { ScannedModule } from './module';
import { resolve, type Asker, type Question, type Resolvers } from './resolve';

// Our plugins and the user's are written for Rollup, and count on things that Rolldown does not give them: syntax trees,
// external modules, the graph before chunks are made. A call from Rust also costs more than most of them take. So the
// hooks that find and rewrite modules run here, by Rollup's rules, and Rolldown is handed each finished module once.

/** How many modules are in the making at once. Each holds a syntax tree, and few wait for anything. */
const AT_ONCE = 16;

/** A job's module graph, as its plugins make it. */
export class Scan implements Host {
  readonly modules = new Map<string, ScannedModule>();
  readonly emitted = new Map<string, EmittedFile>();
  /** The module of each input and emitted chunk, by what was asked for. */
  readonly entries = new Map<string, ScannedModule>();
  readonly #contexts = new Map<Plugin, PluginContext>();
  readonly #loading = new Map<ScannedModule, Promise<void>>();
  readonly #linking = new Map<ScannedModule, Promise<void>>();
  readonly #tasks: (() => Promise<void>)[] = [];
  readonly #reached = new Set<ScannedModule>();
  #runners!: Resolvers & Loaders & { parsed: Hook[] };

  constructor(
    private readonly job: JobContext,
    public options: InputOptions,
    readonly warn: (log: RollupLog) => void,
  ) {}

  get plugins(): Plugin[] {
    return this.options.plugins as Plugin[];
  }

  readonly contextOf = (plugin: Plugin, askers?: readonly Asker[]): PluginContext => {
    const context = this.#contexts.get(plugin) ?? pluginContext(this, plugin);
    this.#contexts.set(plugin, context);
    return askers?.length ? { ...context, resolve: resolverFor(this, plugin, askers) } : context;
  };

  /** Calls a hook of every plugin, in turn. */
  async call(name: HookName, ...args: unknown[]): Promise<void> {
    for (const { plugin, run } of hooksNamed(this.plugins, name)) await run.apply(this.contextOf(plugin), args);
  }

  addInput(file: string): void {
    this.job.addInput(file);
  }

  resolve(question: Question): Promise<ResolvedId | null> {
    return resolve(this.#runners, question);
  }

  async load({ resolveDependencies, ...resolved }: Parameters<PluginContext['load']>[0]): Promise<ScannedModule> {
    const module = this.#moduleOf(resolved);
    await (resolveDependencies ? this.#linked(module) : this.#loaded(module));
    return module;
  }

  emitFile(file: EmittedFile): string {
    const reference = `scan${this.emitted.size}`;
    this.emitted.set(reference, { ...file });
    if (file.type === 'chunk') this.#addEntry(file.id, file.importer);
    return reference;
  }

  async run(): Promise<void> {
    for (const { plugin, run } of hooksNamed(this.plugins, 'options'))
      this.options = ((await run.call(this.contextOf(plugin), this.options)) as InputOptions | null) ?? this.options;
    const plugins = [this.options.plugins].flat(2).filter(Boolean) as Plugin[];
    const { input = [], external } = (this.options = { ...this.options, plugins });
    this.#runners = {
      hooks: hooksNamed(plugins, 'resolveId'),
      loads: hooksNamed(plugins, 'load'),
      transforms: hooksNamed(plugins, 'transform'),
      parsed: hooksNamed(plugins, 'moduleParsed'),
      isExternal: (id, ...rest) => !id.startsWith('\0') && (external as IsExternal)(id, ...rest),
      contextOf: this.contextOf,
    };
    const inputs = typeof input === 'string' ? [input] : input;
    await this.call('buildStart', { ...this.options, input: inputs, preserveSymlinks: false });
    for (const source of Object.values(inputs)) this.#addEntry(source);
    for (let done = 0; done < this.#tasks.length;) {
      const batch = this.#tasks.slice(done, done + AT_ONCE);
      done += batch.length;
      // The compiler and Rolldown work meanwhile, and wait for this thread between their steps.
      await setImmediate();
      // Every task ends first, so that none goes on while Rollup has the job.
      for (const one of await Promise.allSettled(batch.map((task) => task())))
        if (one.status === 'rejected') throw one.reason;
    }
    await this.call('buildEnd');
  }

  #addEntry(specifier: string, importer?: string): void {
    this.#tasks.push(async () => {
      const module = this.#moduleOf(await this.#found({ specifier, importer, isEntry: true }));
      module.isEntry = true;
      this.entries.set(specifier, module);
      this.#reach(module);
    });
  }

  async #found(question: Question): Promise<ResolvedId> {
    const resolved = await this.resolve(question);
    if (!resolved) throw new Error(`"${question.specifier}" was not found`);
    return resolved;
  }

  #moduleOf(resolved: ConstructorParameters<typeof ScannedModule>[0]): ScannedModule {
    const module = this.modules.get(resolved.id) ?? new ScannedModule(resolved);
    this.modules.set(module.id, module);
    return module;
  }

  #reach(module: ScannedModule): void {
    if (module.isExternal || this.#reached.has(module)) return;
    this.#reached.add(module);
    this.#tasks.push(async () => {
      await this.#linked(module);
      for (const target of module.targets.values()) this.#reach(target);
    });
  }

  #loaded(module: ScannedModule): Promise<void> {
    const loading = this.#loading.get(module) ?? loadModule(this.#runners, this.job, module);
    this.#loading.set(module, loading);
    return loading;
  }

  #linked(module: ScannedModule): Promise<void> {
    const linking = this.#linking.get(module) ?? this.#link(module);
    this.#linking.set(module, linking);
    return linking;
  }

  async #link(module: ScannedModule): Promise<void> {
    await this.#loaded(module);
    const { id: importer, links } = module;
    const [eager, lazy] = [new Map<string, ScannedModule>(), new Map<string, ScannedModule>()];
    for (const request of links?.requests ?? []) {
      const { specifier, attributes, kind } = request;
      const known = kind === 'lazy' ? lazy : eager;
      if (!known.has(specifier)) {
        const resolved = await this.#found({ specifier, importer, attributes });
        const target = this.#moduleOf(resolved);
        known.set(specifier, target);
        module[kind === 'lazy' ? 'dynamicallyImportedIdResolutions' : 'importedIdResolutions'].push(resolved);
        target[kind === 'lazy' ? 'dynamicImporters' : 'importers'].push(importer);
      }
      module.targets.set(request, known.get(specifier) as ScannedModule);
    }
    for (const { plugin, run } of this.#runners.parsed) await run.call(this.contextOf(plugin), module);
  }
}
