import { Compilation, compilerFactory, prepareCompile } from '../../stages/compile';
import { compileYear } from '../../stages/compile/options';
import type { Compiler, CompilerRun } from '../../stages/compile/types';
import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import type { Inputs } from '../inputs';
import type { RunSettings } from './types';

/** The running compilers of a session: one for each distinct request, kept warm while builds go on asking for it. */
export class Compilers {
  #previous = new Map<string, Compiler | undefined>();
  #current = new Map<string, { compiler?: Compiler; run: CompilerRun }>();

  /** Without `staysWarm`, each stops as soon as it is done. */
  constructor(private readonly staysWarm: boolean) {}

  /** Starts compiling. Profiles that ask the same of the compiler share one run. */
  async start(
    project: Project,
    plan: Plan,
    plans: readonly Plan[],
    inputs: Inputs,
    { changed, cache }: RunSettings,
  ): Promise<Compilation> {
    const year = compileYear(project, plans);
    const prepared = prepareCompile(project, plan, plans, year);
    for (const file of [...prepared.ambient.read, ...prepared.request.roots]) inputs.addFile(file);
    for (const folder of prepared.ambient.folders) inputs.addFolder(folder);
    const create = await compilerFactory(project.compiler);
    return new Compilation(project, prepared, year, (request) => {
      const key = JSON.stringify(request);
      const shared = this.#current.get(key);
      if (shared) return shared.run;
      let compiler = this.#previous.get(key);
      this.#previous.delete(key);
      const coldRun = (): CompilerRun => (compiler = create()).run(request);
      const run = compiler?.run(request, changed) ?? cache?.compile(request, coldRun) ?? coldRun();
      // Its memory is then free before Rollup and Terser reach their peaks.
      if (!this.staysWarm) void Promise.allSettled([run.modules, run.checked]).then(() => compiler?.close());
      this.#current.set(key, { compiler, run });
      return run;
    });
  }

  /** Stops those that the build just ended did not use: they have missed its changes. */
  endBuild(): void {
    for (const compiler of this.#previous.values()) compiler?.close();
    this.#previous = new Map([...this.#current].map(([key, { compiler }]) => [key, compiler]));
    this.#current = new Map();
  }

  close(): void {
    this.endBuild();
    this.endBuild();
  }
}
