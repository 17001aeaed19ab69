import type { Warning } from '../../../base/errors';
import type { Word } from '../../../base/shell';
import type { Options } from '../../../stages/project/options';
import type { FormatName } from '../../../stages/project/options/specs/per-output';
import type { Project } from '../../../stages/project';
import type { Arguments, Grammar } from './arguments';

export type ToolName = 'tsdx' | 'dts-cli' | 'tszip' | 'microbundle' | 'bundlib' | 'tsup' | 'tsdown';
export type Action = 'build' | 'watch' | 'test' | 'lint';

/** Records something that was not carried over, or that the user has to do. */
export type Note = (note: Warning) => void;

/** A file of code that the old tool wrote. Paths are relative to the package. */
export interface OldOutput {
  file: string;
  source: string;
  format: FormatName;
}

/** What one command line of the old tool built, and what it takes to build the same. */
export interface OldBuild {
  /** Undefined where package.json decided them, as it does under tsx-pack. */
  outputs?: OldOutput[];
  /** The files of declarations that it wrote for its entries, where package.json need not name them all. */
  declarations?: Pick<OldOutput, 'file' | 'source'>[];
  /** Whether a hook had a say in the outputs. */
  hasHook?: boolean;
  /** The defaults that differ. The flags that stay in the script are not among them. */
  options: Options;
  /** Fields that package.json has to gain. */
  fields?: Record<string, unknown>;
  /** Compiler options that a tsconfig has to gain. Its path is absolute. */
  tsconfig?: { file: string; compilerOptions: Record<string, unknown> };
  /** The year of the newest syntax that the tool was allowed to write, where our build has the same target. */
  edition?: number;
  /** The Node whose syntax the outputs kept within. */
  node?: number;
  /** The files in package.json that the old config said not to build. */
  skipped?: string[];
  /** Files whose settings have moved, and that can go. */
  spentFiles?: string[];
  /** Fields of package.json whose settings have moved. */
  spentFields?: string[];
  live?: LiveValues;
  /** Whether the tool built TypeScript without checking all of it. */
  isUnchecked?: boolean;
}

/** Texts among the options that stand for what a build has to read afresh, each with the code that reads it. */
export type LiveValues = ReadonlyMap<string, string>;

/** Where a package's builds write. Paths are absolute. */
export interface Built {
  root: string;
  files: string[];
  /** The folders that hold outputs and no source. */
  folders: string[];
  /** Whether a build removes the files that it no longer writes. */
  cleans: boolean;
  /** The year of the newest syntax that all the old builds were allowed to write. 0 if that is not known. */
  edition: number;
}

/** What to run in a folder to have it built: a script of its package.json, or else a plain `tsx-pack build`. */
export interface BuildStep {
  folder: string;
  script?: string;
}

export type Variables = Readonly<Record<string, string | undefined>>;

/** The script that a command stands in. */
export interface Script {
  name?: string;
  /** The variables that it sets for the command. */
  variables: Readonly<Record<string, Pick<Word, 'value' | 'isDynamic'>>>;
}

export interface Translation {
  /** The package as the old tool saw it: no options, and the tsconfig as written. */
  project: Project;
  /** The command's arguments. Whatever is dropped from them has to be in the options instead. */
  args: Arguments;
  /** The script, for notes. */
  where: string;
  script?: Script;
  note: Note;
}

export interface Tool {
  name: ToolName;
  packages: readonly string[];
  command: string;
  /** Each subcommand, and the one of tsx-pack that does its job. */
  actions: Readonly<Record<string, Action>>;
  /** Whether the command alone builds. */
  buildsByDefault: boolean;
  /** The flags of its `build` and `watch`. */
  grammar: Grammar;
  /** A list of configs gives a list of builds. */
  translate(translation: Translation): OldBuild | Promise<OldBuild | OldBuild[]>;
}
