import type { Diagnostic } from '../../base/errors';
import type { CompilerChoice, CompilerOptions } from '../project/types';

/** What one source compiled to. The text has no `sourceMappingURL` comment. */
export interface Emitted {
  text: string;
  /** The `mappings` of a source map whose only source is that file. */
  mappings?: string;
}

/** All that a compiler's result depends on, beside files. It is plain data, and serves as a cache key. */
export interface CompileRequest {
  root: string;
  /** Where type packages are looked up from, and the file that errors in the options are laid to. */
  configFile: string;
  compiler: CompilerChoice;
  roots: string[];
  options: CompilerOptions;
  check: boolean;
}

export interface Checked {
  diagnostics: Diagnostic[];
  /** By the absolute path of the source. Hand-written declarations are in `files` only. */
  declarations: Map<string, Emitted>;
  /** Every file in the program, but for the compiler's own libraries. */
  files: string[];
}

/** One run of a compiler. The JavaScript comes first, so that linking need not wait for the type check. */
export interface CompilerRun {
  /** By the absolute path of the source. */
  modules: Promise<Map<string, Emitted>>;
  checked: Promise<Checked>;
  /** Of a compiler in another process: settles once it has work to go on with, and so can spare this thread. */
  underWay?: Promise<unknown>;
  /** `Checked.files`, from a compiler that can tell them before it emits. */
  files?: Promise<string[]>;
}

export interface Compiler {
  /** `changed` lists the files edited since the last run of this request; without it, nothing earlier is trusted. */
  run(request: CompileRequest, changed?: readonly string[]): CompilerRun;
  close(): void;
}
