import type { JobResult, PreparedJob } from '../bundle';
import type { Warning } from '../errors';
import { Minifier, usesTerser } from '../minify';
import { diskTree, makePlan } from '../plan';
import type { Job, Plan } from '../plan/types';
import type { Project } from '../project';
import type { OutputFile } from '../write/types';
import { Compilers } from './compilers';
import { Inputs } from './inputs';
import { Memo } from './memo';
import { distinctOutputs, measureOutputs } from './outputs';
import type { BuildResult, RunSettings } from './types';
import { createUnit, type Unit } from './unit';

type Projects = readonly [Project, ...Project[]];

/** Runs builds, one after another, and keeps the compilers, the minifier and finished work warm between them. */
export class Session {
  /** What the last run depended on, whether or not it succeeded. */
  inputs = new Inputs();
  readonly #compilers = new Compilers();
  readonly #minifier = new Minifier();
  readonly #memo = new Memo();

  /** Plans each project and starts its compiler. */
  async begin(projects: Projects, warnings: Map<string, Warning>, changed?: readonly string[]): Promise<Unit[]> {
    const inputs = (this.inputs = new Inputs());
    this.#memo.nextBuild();
    for (const file of projects[0].inputs) inputs.files.add(file);
    const planned = projects.map((project): [Project, Plan] => [
      project,
      makePlan(project, diskTree(project.root, inputs)),
    ]);
    const units: Unit[] = [];
    for (const [project, plan] of planned) {
      const peers = planned.filter(([other]) => other.tsconfig.file === project.tsconfig.file).map(([, one]) => one);
      const compilation = await this.#compilers.start(project, plan, peers, inputs, changed);
      units.push(
        createUnit(project, plan, compilation, { inputs, warnings, memo: this.#memo, minifier: this.#minifier }),
      );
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
      units = await this.begin(projects, warnings, settings.changed);
      const needsTerser = ({ context: { project, plan } }: Unit): boolean =>
        plan.jobs.some((job) => job.minify && usesTerser(project.options.minifier, job.level));
      if (units.some(needsTerser)) this.#minifier.warmUp();

      const write = async (files: OutputFile[], clean: boolean): Promise<OutputFile[]> => {
        const distinct = distinctOutputs(
          root,
          files,
          projects.some((project) => project.options.rollup),
        );
        const { writeOutputs } = await import('../write');
        const outDir = units[0]?.context.plan.outDir ?? root;
        await writeOutputs({ root, files: distinct, outDir, sources: this.inputs.files, clean, startedAt });
        return distinct;
      };
      const made = await this.#make(units, results, settings, (early) => write(early, false));
      settings.onStage?.('writing');
      const files = await write(made, options.clean ?? true);
      written = true;
      for (const result of results.values()) await result.finish(true);

      const { name, version, reason } = compiler;
      return {
        root,
        files: await measureOutputs(root, files, options.brotli ?? false),
        warnings: [...warnings].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, warning]) => warning),
        compiler: units.some(({ context }) => context.compilation.ran) ? { name, version, reason } : undefined,
        cached: false,
        duration: Date.now() - startedAt,
      };
    } catch (error) {
      // A type error is the likely cause of whatever else went wrong, and says more.
      for (const { context } of units) await this.#checked(context);
      throw error;
    } finally {
      if (!written) for (const result of results.values()) await result.finish(false);
      this.#compilers.endBuild();
    }
  }

  close(): void {
    this.#compilers.close();
    this.#minifier.close();
  }

  async #checked({ compilation }: Unit['context']): ReturnType<typeof compilation.checked> {
    for (const file of (await compilation.results()).files) this.inputs.files.add(file);
    return compilation.checked();
  }

  /** Every output, in memory. */
  async #make(
    units: readonly Unit[],
    results: Map<Job, JobResult>,
    { onEarlyWrite, onStage }: RunSettings,
    writeEarly: (files: OutputFile[]) => Promise<unknown>,
  ): Promise<OutputFile[]> {
    // Rollup loads while the native compiler works.
    const { prepareJobs, runJobs, envSwitchFile } = await import('../bundle');
    const jobs: PreparedJob[] = [];
    for (const { context } of units) jobs.push(...(await prepareJobs(context)));
    for (const { context } of units) await context.compilation.emitted();
    onStage?.('bundling');

    const filesOf = (some: readonly PreparedJob[]): OutputFile[] =>
      some.flatMap(({ job }) => results.get(job)?.files ?? []);
    const isLate = ({ job }: PreparedJob): boolean => job.minify || job.env === 'production';
    const [early, late] = [jobs.filter((one) => !isLate(one)), jobs.filter(isLate)];
    if (onEarlyWrite) {
      await runJobs(early, results);
      for (const { context } of units) await this.#checked(context);
      await writeEarly(filesOf(early));
      onEarlyWrite();
    }
    // Minified jobs go first, so that the minifier works while the others are linked.
    await runJobs(onEarlyWrite ? late : [...late, ...early], results);

    const files = filesOf(jobs);
    for (const { context, finish } of units) {
      const { project, plan } = context;
      const checked = await this.#checked(context);
      const builtBy = (format: string): JobResult['entries'] =>
        plan.jobs.filter((job) => job.format === format).flatMap((job) => results.get(job)?.entries ?? []);
      const commonjs = builtBy('cjs');
      files.push(...plan.switches.map((planned) => envSwitchFile(planned, commonjs)));
      if (plan.types.length > 0) {
        const assigned = commonjs.filter(({ exports }) => project.options.exportEquals && exports.join() === 'default');
        const { makeDeclarations } = await import('../declarations');
        files.push(...(await makeDeclarations(context, checked, new Set(assigned.map(({ entry }) => entry.source)))));
      }
      if ('assets' in project.options) files.push(...(await (await import('../assets')).assetOutputs(context)));
      files.push(...(await finish()));
    }
    return files;
  }
}
