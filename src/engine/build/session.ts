import type { JobResult } from '../../stages/bundle';
import type { BuildCache } from '../cache';
import type { Warning } from '../../base/errors';
import { diskTree, makePlan } from '../../stages/plan';
import type { Job, Plan } from '../../stages/plan/types';
import type { Project, Projects } from '../../stages/project';
import type { OutputFile } from '../../base/outputs';
import { optionOf } from '../../stages/project/options/defaults';
import { Compilers } from './compilers';
import { Inputs } from '../inputs';
import { makeOutputs } from './make';
import { Memo } from './memo';
import { distinctOutputs, measureOutputs } from './outputs';
import type { BuildResult } from '../../base/outputs';
import type { RunSettings } from './types';
import { createOnce, createUnit, type Shared, type Unit } from './unit';

/** Runs builds, one after another, and keeps the compilers and finished work warm between them. */
export class Session {
  /** What the last run depended on, whether or not it succeeded. */
  inputs = new Inputs();
  readonly #cache?: BuildCache;
  readonly #compilers: Compilers;
  readonly #memo = new Memo();

  /** With `once`, the session serves one run: it may have a cache, and keeps nothing warm. */
  constructor(once?: { cache?: BuildCache }) {
    this.#cache = once?.cache;
    this.#compilers = new Compilers(once);
  }

  /** Plans each project and starts its compiler. */
  async begin(
    projects: Projects,
    warnings: Map<string, Warning>,
    { changed, signal }: RunSettings = {},
  ): Promise<Unit[]> {
    const inputs = (this.inputs = new Inputs());
    for (const file of projects[0].inputs) inputs.files.add(file);
    const planned = projects.map((project): [Project, Plan] => [
      project,
      makePlan(project, diskTree(project.root, inputs)),
    ]);
    const cached: Shared['cached'] = (request, make) => this.#cache?.result(request, make) ?? make();
    const shared = { inputs, warnings, cached, signal, memo: this.#memo, onceForAll: createOnce() };
    const units: Unit[] = [];
    for (const [project, plan] of planned) {
      const peers = planned.filter(([other]) => other.tsconfig.file === project.tsconfig.file).map(([, one]) => one);
      const compilation = await this.#compilers.start(project, plan, peers, inputs, changed);
      units.push(createUnit(project, plan, compilation, shared));
    }
    return units;
  }

  async run(projects: Projects, settings: RunSettings = {}): Promise<BuildResult> {
    const startedAt = Date.now();
    const [{ root, options, compiler }] = projects;
    const warnings = new Map<string, Warning>();
    const results = new Map<Job, JobResult>();
    let units: Unit[] = [];
    let written = false;
    try {
      settings.onStage?.('compiling');
      units = await this.begin(projects, warnings, settings);
      const outDir = units[0]?.context.plan.outDir ?? root;
      const hasHook = projects.some((project) => project.options.rollup);
      const request = { root, outDir, sources: this.inputs.files, startedAt };
      const { writeOutputs } = await import('../../stages/write');
      const writeEarly = async (early: OutputFile[]): Promise<void> => {
        const files = await writeOutputs({ ...request, files: distinctOutputs(root, early, hasHook), clean: false });
        settings.onWrite?.(files);
      };
      const whileMinifying = (): unknown => this.#cache?.readAhead(this.inputs);
      const made = distinctOutputs(
        root,
        await makeOutputs(units, results, settings, { writeEarly, whileMinifying }),
        hasHook,
      );
      const store = await this.#cache?.prepare(this.inputs, made, outDir);
      settings.signal?.throwIfAborted();
      settings.onStage?.('writing');
      const beforeClean = async (): Promise<void> => {
        written = true;
        for (const result of results.values()) await result.finish?.(true);
      };
      const files = await writeOutputs({ ...request, files: made, clean: optionOf(options, 'clean'), beforeClean });
      settings.onWrite?.(files);

      const { name, version, reason } = compiler;
      const result: BuildResult = {
        root,
        files: await measureOutputs(root, files, options.brotli ?? false),
        warnings: [...warnings].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, warning]) => warning),
        compiler: units.some(({ context }) => context.compilation.ran) ? { name, version, reason } : undefined,
        cached: false,
        duration: Date.now() - startedAt,
      };
      store?.(result);
      this.#memo.dropUnused();
      return result;
    } catch (error) {
      // A type error is the likely cause of whatever else went wrong, and says more.
      for (const unit of units) await unit.checked();
      throw error;
    } finally {
      if (!written) for (const result of results.values()) await result.finish?.(false);
      this.#compilers.endBuild();
    }
  }

  close(): void {
    this.#compilers.close();
  }
}
