import type { Warning } from '../../../base/errors';
import type { Options } from '../../../stages/project/options';
import type { FormatName } from '../../../stages/project/options/specs/per-output';
import type { Project } from '../../../stages/project';
import type { Arguments, Grammar } from './arguments';

export type ToolName = 'tsdx' | 'dts-cli' | 'tszip' | 'microbundle' | 'bundlib';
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
  /** The defaults that differ. The flags that stay in the script are not among them. */
  options: Options;
  /** Fields that package.json has to gain. */
  fields?: Record<string, unknown>;
  /** The Node whose syntax the outputs kept within. */
  node?: number;
  /** The files in package.json that the old config said not to build. */
  skipped?: string[];
  /** Files whose settings have moved, and that can go. */
  spentFiles?: string[];
}

export interface Translation {
  /** The package as the old tool saw it: no options, and the tsconfig as written. */
  project: Project;
  /** The command's arguments. Whatever is dropped from them has to be in the options instead. */
  args: Arguments;
  /** The script, for notes. */
  where: string;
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
  translate(translation: Translation): OldBuild | Promise<OldBuild>;
}
