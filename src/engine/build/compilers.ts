import type { BuildCache } from '../cache';
import { Compilation, compilerFactory, prepareCompile } from '../../stages/compile';
import { compileYear } from '../../stages/compile/options';
import type { Compiler, CompilerRun } from '../../stages/compile/types';
import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import type { Inputs } from '../inputs';

/** The running compilers of a session: one for each distinct request, kept warm while builds go on asking for it. */
export class Compilers {
  #previous = new Map<string, Compiler>();
  #current = new Map<string, { compiler: Compiler; run: CompilerRun }>();

  constructor(private readonly once?: { cache?: BuildCache }) {}

  /** Starts compiling. Profiles that ask the same of the compiler share one run. */
  async start(
    project: Project,
    plan: Plan,
    plans: readonly Plan[],
    inputs: Inputs,
    changed?: readonly string[],
  ): Promise<Compilation> {
    const year = compileYear(project, plans);
    const prepared = prepareCompile(project, plan, plans, year);
    for (const file of [...prepared.ambient.read, ...prepared.request.roots]) inputs.files.add(file);
    for (const folder of prepared.ambient.folders) inputs.folders.add(folder);
    const create = await compilerFactory(project.compiler);
    return new Compilation(project, prepared, year, (request) => {
      const key = JSON.stringify(request);
      const shared = this.#current.get(key);
      if (shared) return shared.run;
      const compiler = this.#previous.get(key) ?? create();
      this.#previous.delete(key);
      const compile = (): CompilerRun => compiler.run(request, changed);
      const run = this.once?.cache?.compile(request, compile) ?? compile();
      // Its memory is then free before Rollup and Terser reach their peaks.
      if (this.once) void Promise.allSettled([run.modules, run.checked]).then(() => compiler.close());
      this.#current.set(key, { compiler, run });
      return run;
    });
  }

  /** Stops those that the build just ended did not use: they have missed its changes. */
  endBuild(): void {
    for (const compiler of this.#previous.values()) compiler.close();
    this.#previous = new Map([...this.#current].map(([key, { compiler }]) => [key, compiler]));
    this.#current = new Map();
  }

  close(): void {
    this.endBuild();
    this.endBuild();
  }
}
