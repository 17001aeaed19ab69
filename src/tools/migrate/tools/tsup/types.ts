import type { Project } from '../../../../stages/project';

/** Options as the user wrote them, in a config or as flags. */
export type Values = Record<string, unknown>;

export type Bundler = 'tsup' | 'tsdown';

/** One config of tsup or tsdown, with the flags laid over it, in tsup's words where both have one. */
export interface Setup {
  tool: Bundler;
  project: Project;
  values: Values;
  /** Whether the project's version of the tool is older than this one. */
  isBefore(version: string): boolean;
  /** Tells of a setting that cannot move. */
  lose(problem: string, remedy?: string): void;
}

/** A source, and the name of its outputs. */
export type Entry = [name: string, source: string];
