import path from 'node:path';
import type { Program } from 'estree';
import type { OutputBundle, OutputChunk, PluginContext } from 'rollup';
import type { Warning } from '../../base/errors';
import { changedImports, stateIn } from '../../base/module-state';
import { relativeTo } from '../../base/paths';
import { staticImporters } from '../../base/stand-ins';
import { publicFilesOf } from '../plan/branches';
import { readTargets } from '../plan/targets';
import type { Job, JobEntry, Plan } from '../plan/types';
import type { Project } from '../project';
import { starIn } from '../project/subpaths';
import { unwrapped } from './unwrapped';

/** A module as one job holds it. */
interface Copy {
  /** The exports that its importers change. */
  changed(): string[];
  /** The names of its state that tree-shaking has left. */
  state(changedElsewhere: string[]): string[];
}

/** A file that consumers load, with every module that comes with it. */
interface Loaded {
  job: Job;
  entry: JobEntry;
  /** As consumers name it, which may be a switch. */
  file: string;
  modules: Map<string, Copy>;
}

function chunksBehind(bundle: OutputBundle, source: string): OutputChunk[] {
  const chunks = Object.values(bundle).filter((item) => item.type === 'chunk');
  const reached = new Set(chunks.filter(({ isEntry, facadeModuleId }) => isEntry && facadeModuleId === source));
  for (const chunk of reached) {
    for (const item of [...chunk.imports, ...chunk.dynamicImports].map((name) => bundle[name]))
      if (item?.type === 'chunk') reached.add(item);
  }
  return [...reached];
}

/** Whether anything leads to a file. Nothing does to a file of `imports` whose every import was bundled. */
function usedFiles({ root, pkg }: Project, kept: ReadonlySet<string>): (file: string) => boolean {
  const fits = (pattern: string, text: string): boolean => pattern === text || starIn(pattern, text) !== undefined;
  const used = readTargets(pkg).filter(
    ({ origin, key }) => origin !== 'imports' || [...kept].some((one) => fits(key, one)),
  );
  return (file) => used.some((target) => fits(target.path, relativeTo(root, file)));
}

function remedyFor(one: Loaded, other: Loaded): string {
  if (!one.entry.executable && !other.entry.executable)
    return 'Give both subpaths the same conditions and options, so that they share a chunk.';
  return 'If the command loads code that imports the library, give both the same format and build with --target node (and --no-split-env for CommonJS), so that they share a chunk.';
}

/** Finds the modules with state that one consumer gets twice, because two of its files come from different jobs. */
export class StateCopies {
  readonly #loaded = new Map<string, Loaded>();
  readonly #trees = new Map<string, Program>();

  constructor(
    private readonly project: Project,
    private readonly plan: Plan,
  ) {}

  /** Notes what a job has made. Nothing is parsed until a module turns up twice. */
  add(rollup: Pick<PluginContext, 'getModuleInfo' | 'parse'>, job: Job, bundle: OutputBundle): void {
    const { parse } = rollup;
    const copyOf = (id: string, rendered: string): Copy => {
      const [own = '', ...importers] = [id, ...staticImporters(rollup, id)].map(
        (one) => rollup.getModuleInfo(one)?.code ?? '',
      );
      const treeOf = (code: string): Program => {
        const tree = this.#trees.get(code) ?? parse(code, { jsx: true, allowReturnOutsideFunction: true });
        this.#trees.set(code, tree);
        return tree;
      };
      return {
        changed: () => importers.flatMap((code) => changedImports(treeOf(code))),
        state(changed) {
          const words = new Set(rendered.match(/[\p{ID_Continue}$]+/gu)?.map((word) => word.replace(/\$\d+$/, '')));
          return [...new Set(stateIn(unwrapped(treeOf(own)), changed))].filter((name) => words.has(name));
        },
      };
    };
    const copies = new Map<string, Copy>();
    for (const entry of job.entries) {
      const modules = new Map<string, Copy>();
      for (const [id, { code }] of chunksBehind(bundle, entry.source).flatMap((chunk) =>
        Object.entries(chunk.modules),
      )) {
        if (!code || !path.isAbsolute(id)) continue;
        const copy = copies.get(id) ?? copyOf(id, code);
        copies.set(id, copy);
        modules.set(id, copy);
      }
      // A switch stands for its development file.
      for (const file of publicFilesOf(this.plan, entry))
        if (file === entry.file || job.env !== 'production') this.#loaded.set(file, { job, entry, file, modules });
    }
  }

  /** One warning for each such module. `kept` holds the specifiers of `imports` that the outputs still import. */
  warnings(kept: ReadonlySet<string>): Warning[] {
    if (this.#loaded.size === 0) return [];
    const isUsed = usedFiles(this.project, kept);
    const warnings = new Map<string, Warning>();
    for (const files of this.plan.loadedTogether ?? []) {
      const loaded = files.filter(isUsed).flatMap((file) => this.#loaded.get(file) ?? []);
      const holders = new Map<string, Loaded>();
      // Commands go last, and are held only against the library: each runs in a process of its own.
      for (const one of loaded.toSorted(
        (a, b) => Number(Boolean(a.entry.executable)) - Number(Boolean(b.entry.executable)),
      )) {
        for (const id of one.modules.keys()) {
          const first = holders.get(id);
          if (!first && !one.entry.executable) holders.set(id, one);
          if (!first || first.job === one.job || first.entry.source === one.entry.source || warnings.has(id)) continue;
          const warning = this.#warning(id, first, one);
          if (warning) warnings.set(id, warning);
        }
      }
    }
    return [...warnings.values()];
  }

  #warning(id: string, one: Loaded, other: Loaded): Warning | undefined {
    const copies = [one, other].flatMap(({ modules }) => modules.get(id) ?? []);
    const changed = copies.flatMap((copy) => copy.changed());
    const [ours = [], theirs = []] = copies.map((copy) => copy.state(changed));
    const shared = ours.filter((name) => theirs.includes(name));
    if (shared.length === 0) return undefined;
    const [first, second] = [one, other].map(({ file }) => relativeTo(this.project.root, file));
    return {
      where: relativeTo(this.project.root, id),
      problem: `holds state (${shared.join(', ')}), and ${first} and ${second} each get their own copy of it.`,
      remedy: remedyFor(one, other),
    };
  }
}
