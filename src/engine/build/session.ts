import type { JobResult } from '../../stages/bundle';
import type { Compilation } from '../../stages/compile';
import type { Warning } from '../../base/errors';
import { diskTree, makePlan } from '../../stages/plan';
import type { Job, Plan } from '../../stages/plan/types';
import type { Project, Projects } from '../../stages/project';
import type { OutputFile } from '../../base/outputs';
import { hasUserPlugins } from '../../stages/project/options/specs/plugins';
import { Compilers } from './compilers';
import { Inputs } from '../inputs';
import { KeptWork } from './kept-work';
import { makeOutputs } from './make';
import { linkerReport } from './linkers';
import { Memo } from './memo';
import { distinctOutputs, measureOutputs } from './outputs';
import type { BuildResult } from '../../base/outputs';
import type { RunSettings } from './types';
import type { Shared, Unit } from './unit';
import { namedPaths, withProfiles, withPromises, writeSettings } from './writing';

/** Runs builds, one after another, and keeps the compilers and finished work warm between them. */
export class Session {
  /** What the last run depended on, whether or not it succeeded. */
  inputs = new Inputs();
  readonly #compilers: Compilers;
  readonly #memo = new Memo();
  #kept?: { projects: Projects; work: KeptWork };

  /** Without `isWatching`, the session serves one run, and keeps nothing warm. */
  constructor(private readonly isWatching = false) {
    this.#compilers = new Compilers(isWatching);
  }

  /** The user's modules that runs have loaded since the config was. */
  get modules(): ReadonlySet<string> {
    return this.#kept?.work.modules ?? new Set();
  }

  /** Plans each project and starts its compiler. */
  async begin(projects: Projects, warnings: Map<string, Warning>, settings: RunSettings = {}): Promise<Unit[]> {
    const { cache, signal, start = { time: Date.now() } } = settings;
    if (this.#kept?.projects !== projects)
      this.#kept = { projects, work: new KeptWork(projects[0].root, this.isWatching) };
    const kept = this.#kept.work;
    kept.beginBuild(start);
    const inputs = (this.inputs = new Inputs());
    for (const file of projects[0].inputs) inputs.addFile(file);
    const planned = projects.map((project): [Project, Plan] => [
      project,
      makePlan(project, diskTree(project.root, inputs)),
    ]);
    const cached: Shared['cached'] = (request, make) => cache?.result(request, make) ?? make();
    const started: [Project, Plan, Compilation][] = [];
    for (const [project, plan] of planned) {
      const peers = planned.filter(([other]) => other.tsconfig.file === project.tsconfig.file).map(([, one]) => one);
      started.push([project, plan, await this.#compilers.start(project, plan, peers, inputs, settings)]);
    }
    // The features load while the native compiler starts up, and all else once it has its work.
    const { createOnce, createUnit } = await import('./unit');
    for (const [, , compilation] of started) await compilation.underWay();
    const shared = { inputs, kept, warnings, cached, signal, memo: this.#memo, onceForAll: createOnce() };
    return started.map((parts) => createUnit(...parts, shared));
  }

  async run(projects: Projects, settings: RunSettings = {}): Promise<BuildResult> {
    const startedAt = Date.now();
    const [{ root, options, compiler }] = projects;
    const { cache } = settings;
    const warnings = new Map<string, Warning>();
    const results = new Map<Job, JobResult>();
    let units: Unit[] = [];
    let written = false;
    try {
      settings.onStage?.('compiling');
      units = await this.begin(projects, warnings, settings);
      const outDir = units[0]?.context.plan.outDir ?? root;
      const hasHook = projects.some((project) => hasUserPlugins(project.options));
      const request = { ...writeSettings(projects), outDir, sources: this.inputs.files, startedAt };
      const { writeOutputs } = await import('../../stages/write');
      const writeEarly = async (early: OutputFile[]): Promise<void> => {
        const { files } = await writeOutputs({
          ...request,
          files: distinctOutputs(root, early, hasHook),
          clean: false,
        });
        settings.onWrite?.(files);
      };
      const whileMinifying = (): unknown => cache?.readAhead(this.inputs);
      const outputs = await makeOutputs(units, results, settings, { writeEarly, whileMinifying });
      const bundlesOf = ({ context: { project, plan } }: Unit): [string, OutputFile[]] => [
        project.profile ?? '',
        plan.jobs.flatMap((job) => results.get(job)?.files ?? []),
      ];
      const made = withProfiles(distinctOutputs(root, outputs, hasHook), new Map(units.map(bundlesOf)));
      const store = await cache?.prepare(this.inputs, made, outDir);
      settings.signal?.throwIfAborted();
      settings.onStage?.('writing');
      const beforeClean = async (): Promise<void> => {
        written = true;
        for (const result of results.values()) await result.finish?.(true);
      };
      const { files, removed } = await writeOutputs({ ...request, files: made, modules: this.modules, beforeClean });
      settings.onWrite?.(files);

      const { name, version, reason } = compiler;
      const result: BuildResult = {
        root,
        files: await measureOutputs(root, files, options.brotli ?? false),
        removed,
        warnings: [...warnings].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, warning]) => warning),
        compiler: units.some(({ context }) => context.compilation.ran) ? { name, version, reason } : undefined,
        ...linkerReport(projects, results.values()),
        cached: false,
        duration: Date.now() - startedAt,
      };
      const verified = await withPromises(projects, result);
      store?.(result, verified.warnings.length === result.warnings.length ? namedPaths(projects[0]) : undefined);
      this.#memo.dropUnused();
      return verified;
    } catch (error) {
      // A type error is the likely cause of whatever else went wrong, and says more.
      for (const unit of units) await unit.checked();
      throw error;
    } finally {
      if (!written) for (const result of results.values()) await result.finish?.(false);
      this.#compilers.endBuild();
      this.#kept?.work.endBuild(written);
    }
  }

  close(): void {
    this.#compilers.close();
    this.#kept?.work.endBuild(false);
  }
}
