import type { Warning } from '../../../base/errors';

/** Bytes. */
export interface Sizes {
  raw: number;
  gzip: number;
  brotli: number;
}

/** The bytes of a file or a bundle that come from one source. */
export interface Share {
  source: string;
  bytes: number;
}

export interface FileSize extends Sizes {
  /** Relative to the project. */
  path: string;
  shares?: Share[];
}

/** A statement that stays in a consumer's bundle, though nothing is imported. */
export interface Effect {
  /** As `src/a.ts:3:1`. */
  where: string;
  /** Its first line. */
  code: string;
}

/** What a consumer's minified production bundle gains from one entry. */
export interface EntryCost {
  /** `.` or `./peek` */
  subpath: string;
  /** The built file that a bundler takes. */
  file: string;
  /** False for CommonJS, where any import costs it all. */
  shakes: boolean;
  all: Sizes;
  nothing: Sizes;
  exports: ({ name: string } & Sizes)[];
  effects: Effect[];
  /** The packages that it imports and that are not counted. */
  external: string[];
  shares?: Share[];
}

export interface Measurement {
  files: FileSize[];
  entries: EntryCost[];
}

export interface BudgetResult {
  /** A subpath or a file. */
  target: string;
  /** `all`, `nothing`, `export` or `file` */
  of: 'all' | 'nothing' | 'export' | 'file';
  export?: string;
  measure: keyof Sizes;
  size: number;
  limit: number;
  ok: boolean;
}

export interface Snapshot {
  files: Map<string, Sizes>;
  entries: Map<string, { all: Sizes; nothing: Sizes; exports: Map<string, Sizes> }>;
}

export interface SizeResult extends Measurement {
  name: string;
  ok: boolean;
  budgets: BudgetResult[];
  /** As it was before this run. */
  snapshot?: Snapshot;
  /** The snapshot file and the treemap, if they were written. */
  written: string[];
  warnings: Warning[];
  /** That a build ran, and what it left alone. */
  notes: string[];
}
