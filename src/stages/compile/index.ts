import path from 'node:path';
import { CompileError } from '../../base/errors';
import { isTypeScript } from '../../base/file-kinds';
import type { Plan } from '../plan/types';
import type { Project } from '../project';
import type { CompilerChoice } from '../project/types';
import { findAmbient, type Ambient } from './ambient';
import { relevantDiagnostics } from './diagnostics';
import { NativeCompiler } from './native';
import { compilerOptionsFor } from './options';
import type { Checked, CompileRequest, Compiler, CompilerRun, Emitted } from './types';

/** The versions whose API server `NativeCompiler` is known to speak to. */
const SERVER_VERSIONS = /^7\.1\.\d+$/;

export async function compilerFactory({ name, version }: CompilerChoice): Promise<() => Compiler> {
  if (name === 'native' && SERVER_VERSIONS.test(version)) return () => new NativeCompiler();
  const Chosen =
    name === 'native' ? (await import('./native-cli')).NativeCommandLine : (await import('./classic')).ClassicCompiler;
  return () => new Chosen();
}

export interface Prepared {
  request: CompileRequest;
  ambient: Ambient;
}

/** What to ask of the compiler. Its `roots` are empty for plain JavaScript that needs no declarations. */
export function prepareCompile(project: Project, own: Plan, peers: readonly Plan[], year: number): Prepared {
  // Profiles ask for each other's entries too, so that their requests come out alike.
  const plan = { ...own, jobs: peers.flatMap((one) => one.jobs), types: peers.flatMap((one) => one.types) };
  const sources = plan.jobs.flatMap((job) => job.entries.map((entry) => entry.source));
  const entries = [...new Set([...sources.filter(isTypeScript), ...plan.types.map((entry) => entry.source)])].sort();
  const ambient = findAmbient(project, plan);
  const request: CompileRequest = {
    root: project.root,
    configFile: project.tsconfig.file ?? path.join(project.root, 'tsconfig.json'),
    compiler: project.compiler,
    roots: entries.length > 0 ? [...new Set([...entries, ...ambient.files])] : [],
    options: compilerOptionsFor(project, plan, year, !entries.every(isTypeScript)),
    check: !project.options.transpileOnly,
  };
  return { request, ambient };
}

/** The compiled program, as the later stages see it. */
export class Compilation {
  readonly #runs: CompilerRun[] = [];
  #strays?: { files: string[]; run: Promise<CompilerRun> };

  constructor(
    private readonly project: Project,
    private readonly prepared: Prepared,
    /** The ECMAScript year of the compiled code. */
    readonly year: number,
    private readonly start: (request: CompileRequest) => CompilerRun,
  ) {
    if (prepared.request.roots.length > 0) this.#add(prepared.request);
  }

  /** Whether the compiler was needed at all. */
  get ran(): boolean {
    return this.#runs.length > 0;
  }

  /** The JavaScript of every TypeScript file that the entries lead to. */
  async emitted(): Promise<string[]> {
    return [...((await this.#runs[0]?.modules)?.values() ?? [])].map(({ text }) => text);
  }

  /** The JavaScript of a TypeScript file. */
  async module(file: string): Promise<Emitted | undefined> {
    for (const run of this.#runs) {
      const emitted = (await run.modules).get(file);
      if (emitted) return emitted;
    }
    // Only JavaScript, an alias or a hook leads to this file. Those found at one time share a further run.
    this.#strays ??= {
      files: [],
      run: new Promise((resolve) => setTimeout(resolve, 10)).then(() => {
        const roots = [...new Set([...(this.#strays?.files.sort() ?? []), ...this.prepared.ambient.files])];
        this.#strays = undefined;
        const { request } = this.prepared;
        return this.#add({ ...request, roots, options: { ...request.options, allowJs: true } });
      }),
    };
    this.#strays.files.push(file);
    return (await (await this.#strays.run).modules).get(file);
  }

  /** The results so far, errors included. */
  async results(): Promise<Checked> {
    const all = await Promise.all(this.#runs.map((run) => run.checked));
    const diagnostics = all.flatMap((one) => one.diagnostics);
    return {
      diagnostics: relevantDiagnostics(this.project, this.prepared.request.configFile, diagnostics),
      declarations: new Map(all.toReversed().flatMap((one) => [...one.declarations])),
      files: [...new Set(all.flatMap((one) => one.files))],
    };
  }

  /** The results so far. Throws every type error at once. */
  async checked(): Promise<Checked> {
    const results = await this.results();
    if (results.diagnostics.length > 0) throw new CompileError(results.diagnostics);
    return results;
  }

  #add(request: CompileRequest): CompilerRun {
    const run = this.start(request);
    // Whoever needs a result awaits it later, and sees the failure then.
    for (const promise of [run.modules, run.checked]) promise.catch(() => {});
    this.#runs.push(run);
    return run;
  }
}
