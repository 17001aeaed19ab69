import path from 'node:path';
import type { Dependencies, Inputs } from '../inputs';
import { stillHolds } from '../inputs/differences';
import { takeSnapshot, type Snapshot, type Start } from '../inputs/snapshot';
import { fileState } from '../inputs/states';
import { ownPath } from '../../base/installation';
import type { BuildResult } from '../../base/outputs';
import type { Checked, CompileRequest, CompilerRun, Emitted } from '../../stages/compile/types';
import { ancestors, isWithin } from '../../base/paths';
import type { Project, Projects } from '../../stages/project';
import type { OutputFile } from '../../base/outputs';
import { optionSpecs } from '../../stages/project/options';
import { optionOf } from '../../stages/project/options/defaults';
import { Store } from './store';

export interface CachedBuild {
  files: OutputFile[];
  outDir: string;
  /** What the build read and tried. */
  read: Dependencies;
  result: BuildResult;
  /** Set if the build kept package.json's promises: the paths on which that rests. */
  promised?: string[];
}

interface Entry<T> {
  snapshot: Snapshot;
  value: T;
}

interface Compiled {
  modules: Map<string, Emitted>;
  checked: Checked;
}

/** JSON that also tells apart the values that only a config in code can hold. */
function keyOf(...parts: unknown[]): string {
  // An entry watches only the files of the installation that made it, so another one must not take it.
  return JSON.stringify([process.version, process.platform, ownPath(), ...parts], (_, value: unknown) => {
    const isPlain = ['string', 'boolean', 'object'].includes(typeof value) && !(value instanceof RegExp);
    return isPlain ? value : `${typeof value} ${String(value)}\0`;
  });
}

/**
 * The cache of one build. A build in which none of the user's code ran is kept whole. Of any other, only the compiler's
 * and the minifier's results are kept: the hook, its plugins and the like run every time.
 */
export class BuildCache {
  readonly #store: Store;
  readonly #key: string;
  readonly #runs = new Map<string, CompilerRun>();
  readonly #results = new Map<string, unknown>();

  constructor(
    private readonly projects: Projects,
    private readonly start: Start = { time: Date.now() },
  ) {
    const [{ root, options }] = projects;
    this.#store = new Store(path.resolve(root, optionOf(options, 'cacheDir')));
    // The projects hold all that package.json, the tsconfig, the config and the flags came to.
    const shaping = ({ options: all }: Project): unknown =>
      Object.entries(all).filter(([name]) => !optionSpecs[name]?.keepsOutputs);
    const described = projects.map((project) => ({ ...project, inputs: [], options: shaping(project) }));
    // Sass reads this variable itself, and looks for imports there.
    this.#key = keyOf(described, process.env.SASS_PATH);
  }

  /** The last build of these projects, if nothing that it depended on has changed. */
  restore(): CachedBuild | undefined {
    return this.#valid<CachedBuild>(this.#key);
  }

  compile(request: CompileRequest, run: () => CompilerRun): CompilerRun {
    const key = keyOf(request, this.projects[0].pkg);
    const known = this.#valid<Compiled>(key);
    if (known) return { modules: Promise.resolve(known.modules), checked: Promise.resolve(known.checked) };
    const fresh = run();
    this.#runs.set(key, fresh);
    // This thread is idle while the compiler emits. A failure is told by whoever waits for the compiler.
    fresh.files?.then((files) => this.readAhead({ files })).catch(() => {});
    return fresh;
  }

  /** Work that depends on nothing but `request` and the tools, such as minifying. */
  async result<T>(request: object, run: () => Promise<T>): Promise<T> {
    const key = keyOf(request);
    const known = this.#valid<T>(key);
    if (known) return known;
    const fresh = await run();
    this.#results.set(key, fresh);
    return fresh;
  }

  /** Does the slow part of `prepare` ahead, for a build that has time to spare. */
  readAhead({ files }: { files: Iterable<string> }): void {
    for (const file of files) fileState(file);
  }

  /**
   * Notes the state of the inputs, which has to happen before the outputs are written among them.
   * The function that it returns stores the build.
   */
  async prepare(
    inputs: Inputs,
    files: readonly OutputFile[],
    outDir: string,
  ): Promise<(result: BuildResult, promised?: string[]) => void> {
    const [{ toolFiles }, { withSurroundings }] = [await import('./tools'), await import('../inputs/surroundings')];
    const [{ root }] = this.projects;
    const outputs = files.filter(({ kind }) => kind !== 'stored').map((file) => file.path);
    const folders = [...new Set(outputs.map((file) => path.dirname(file))), this.#store.folder].flatMap(ancestors);
    const ours = new Set([root, ...folders.filter((folder) => isWithin(root, folder)), ...outputs]);
    const tools = toolFiles();
    const snapshotOf = (on: Dependencies): Snapshot =>
      takeSnapshot({ ...on, files: new Set([...on.files, ...tools]) }, this.start, { ours });

    const entries = new Map<string, Entry<unknown>>();
    const add = (key: string, snapshot: Snapshot | undefined, value: unknown): void => {
      if (snapshot?.unsure.size === 0) entries.set(key, { snapshot, value });
    };
    const read: Dependencies = { files: inputs.files, folders: inputs.folders, probes: inputs.probes };
    const whole = inputs.tracked ? snapshotOf(withSurroundings(this.projects, read)) : undefined;
    if (!inputs.tracked) {
      for (const [key, run] of this.#runs) {
        const compiled: Compiled = { modules: await run.modules, checked: await run.checked };
        const probes = new Map(compiled.checked.files.map((file) => [file, true]));
        const compilerRead = { files: new Set(probes.keys()), folders: inputs.folders, probes };
        add(key, snapshotOf(withSurroundings(this.projects, compilerRead)), compiled);
      }
      const toolsAlone = snapshotOf({ files: new Set(), folders: new Set(), probes: new Map() });
      for (const [key, value] of this.#results) add(key, toolsAlone, value);
    }
    return (result, promised) => {
      add(this.#key, whole, { files: [...files], outDir, read, result, promised } satisfies CachedBuild);
      this.#store.put(entries);
    };
  }

  #valid<T>(key: string): T | undefined {
    const entry = this.#store.get<Entry<T>>(key);
    return entry && stillHolds(entry.snapshot) ? entry.value : undefined;
  }
}
