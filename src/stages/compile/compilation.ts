import { setTimeout } from 'node:timers/promises';
import { CompileError, type Diagnostic } from '../../base/errors';
import { isJavaScript } from '../../base/file-kinds';
import type { Project } from '../project';
import type { Ambient } from './ambient';
import { relevantDiagnostics } from './diagnostics';
import { keepingJsx } from './options';
import type { Checked, CompileRequest, CompilerRun, Emitted } from './types';

/** How long a file that needs a further run waits for others to share it. */
const GATHER_MS = 10;

interface Run extends CompilerRun {
  request: CompileRequest;
  /** The same program, compiled again with its JSX kept. */
  withJsx?: CompilerRun;
}

/** The compiled program, as the later stages see it. */
export class Compilation {
  readonly #runs: Run[] = [];
  #strays?: { files: Set<string>; run: Promise<Run> };

  constructor(
    private readonly project: Project,
    private readonly prepared: { request: CompileRequest; ambient: Ambient },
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

  /** The options that the compiler ran with. */
  get options(): CompileRequest['options'] {
    return this.prepared.request.options;
  }

  /** Wait for this before keeping the thread busy, as by loading a bundler. Until then the compiler needs answers. */
  async underWay(): Promise<void> {
    await this.#runs[0]?.underWay;
  }

  /** Settles once a compiler in another process has read the program. It then emits, and needs no answers. */
  async emitting(): Promise<void> {
    await this.#runs[0]?.files;
  }

  /** The JavaScript of every TypeScript file that the entries lead to. */
  async emitted(): Promise<string[]> {
    return [...((await this.#runs[0]?.modules)?.values() ?? [])].map(({ text }) => text);
  }

  /** The JavaScript of a TypeScript file. With `keepJsx`, its JSX stays as written, whatever the tsconfig says. */
  async module(file: string, { keepJsx = false } = {}): Promise<Emitted | undefined> {
    const run = await this.#runWith(file);
    const { request } = run;
    const lostJsx = file.endsWith('.tsx') && !['preserve', 'react-native'].includes(request.options.jsx ?? '');
    if (!keepJsx || !lostJsx) return (await run.modules).get(file);
    const options = { ...keepingJsx(request.options), declaration: false, declarationMap: false };
    run.withJsx ??= this.#start({ ...request, options: { ...options, isolatedDeclarations: false }, check: false });
    return (await run.withJsx.modules).get(file);
  }

  /** The declarations of a TypeScript file that the first run left out, such as the source of an inlined package. */
  async declaration(file: string): Promise<Emitted | undefined> {
    return (await (await this.#runWith(file)).checked).declarations.get(file);
  }

  /** The results so far, errors included. */
  async results(): Promise<Checked> {
    const all = await Promise.all(this.#runs.map((run) => run.checked));
    // A further run reads JavaScript too, unasked. So it judges neither that, nor what an earlier run has judged.
    const judged = new Set<string | undefined>();
    const diagnostics = [];
    for (const [index, checked] of all.entries()) {
      const counts = ({ file }: Diagnostic): boolean =>
        index === 0 || !(judged.has(file) || (isJavaScript(file ?? '') && !this.options.checkJs));
      diagnostics.push(...checked.diagnostics.filter(counts));
      for (const file of (await this.#runs[index]?.modules)?.keys() ?? []) judged.add(file);
    }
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

  async #runWith(file: string): Promise<Run> {
    for (const run of this.#runs) if ((await run.modules).has(file)) return run;
    // Only JavaScript, a package, an alias or a hook leads to this file. Those found at one time share a further run.
    if (!this.#strays) {
      const files = new Set<string>();
      this.#strays = { files, run: setTimeout(GATHER_MS).then(() => this.#addStrays(files)) };
    }
    this.#strays.files.add(file);
    return this.#strays.run;
  }

  /** The entries come along, since the strays may rely on the globals and augmentations that those bring. */
  #addStrays(files: ReadonlySet<string>): Run {
    this.#strays = undefined;
    const { request, ambient } = this.prepared;
    const roots = [...new Set([...[...files].sort(), ...request.roots, ...ambient.files])];
    return this.#add({ ...request, roots, options: { ...request.options, allowJs: true } });
  }

  #add(request: CompileRequest): Run {
    const run = { ...this.#start(request), request };
    this.#runs.push(run);
    return run;
  }

  #start(request: CompileRequest): CompilerRun {
    const run = this.start(request);
    // Whoever needs a result awaits it later, and sees the failure then.
    for (const promise of [run.modules, run.checked]) promise.catch(() => {});
    return run;
  }
}
