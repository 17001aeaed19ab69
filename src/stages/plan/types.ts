import type { Warning } from '../../base/errors';
import type { FormatName } from '../project/options/specs/per-output';

export type Format = 'cjs' | 'esm' | 'umd' | 'iife' | 'amd' | 'system';
export type Env = 'development' | 'production';
export type Target = 'browser' | 'node';

/** Whom imports are resolved for. Under `neutral`, neither the `browser` nor the `node` condition holds. */
export type Platform = Target | 'neutral';
/** A kind of consumer, by the conditions that it sets, such as `browser` and `development`. */
export type Consumer = string[];

/**
 * The newest syntax that an output may hold: an ECMAScript year (5 for ES5, Infinity for the latest), or browsers.
 * `loose` asks for lowered code that is shorter, and less exact.
 */
export type SyntaxLevel = ({ year: number } | { browsers: readonly string[] }) & { loose?: true };

/** Every path in a plan is absolute. */
export interface JobEntry {
  source: string;
  file: string;
  /** What asks for this file, such as `exports["./peek"].import`, `main` or `--format`. */
  field: string;
  /** A `bin`: it gets a shebang and the executable bit. */
  executable?: boolean;
  /** It stands behind a switch, so consumers never name it. */
  internal?: boolean;
}

/** One Rollup run. Its entries share their chunks, and all per-output options are settled. */
export interface Job {
  format: Format;
  /** The format as options name it: `modern` and `esm-browser` are kinds of `esm`. */
  formatName: FormatName;
  /** Undefined leaves `process.env.NODE_ENV` to the consumer. */
  env?: Env;
  target: Target;
  /** Set where those who load its files are not on `target`, as for a file beside a `browser` one. */
  platform?: Platform;
  /** Further conditions under which package.json's `imports` resolve, such as `react-server`. */
  conditions?: string[];
  /** Those of the tsconfig's `customConditions` that belong to other outputs. */
  without?: string[];
  /** Its files end in `.jsx`, and leave JSX for the consumer to compile. */
  keepsJsx?: boolean;
  /** Exactly one for `umd` and `iife`, which cannot share chunks. Two may have the same source. */
  entries: JobEntry[];
  /** The deepest folder that holds all its entries' files. Chunks go below it. */
  dir: string;
  /** Rollup's pattern for chunks, relative to `dir`. */
  chunkFileNames: string;
  /** With `preserveModules`: what follows each module's name, such as `.cjs.development.js`. Entries keep their `file`. */
  moduleSuffix?: string;
  level: SyntaxLevel;
  minify: boolean;
  sourcemap: boolean | 'inline' | 'hidden';
  /** Which packages are bundled, beside those that `inline` and `external` choose. */
  bundle: 'none' | 'dependencies' | 'all';
  /** The global of `umd` and `iife`. */
  globalName: string;
  esModule: boolean | 'if-default-prop';
  interop: 'auto' | 'compat' | 'default' | 'defaultOnly' | 'esModule' | 'loose';
  strict: boolean;
  css: 'external' | 'inline';
  banner?: string;
  footer?: string;
}

/** A CommonJS file that requires one of two others, by `NODE_ENV`. Both are the `file` of a `JobEntry`. */
export interface EnvSwitch {
  file: string;
  field: string;
  source: string;
  development: string;
  production: string;
}

/** The declarations of one entry, for one kind of consumer. */
export interface TypesEntry {
  /** Code, or a hand-written declaration. */
  source: string;
  /** Ends in `.d.ts`, `.d.mts` or `.d.cts`. */
  file: string;
  field: string;
  /** How TypeScript reads `file`, by its extension and the package's `type`. */
  format: 'cjs' | 'esm';
}

/** Everything that a build will write, but for chunks, styles and assets, which depend on the code. */
export interface Plan {
  /** CommonJS development first, as under tsdx: the first job is the hook's `writeMeta` one. */
  jobs: Job[];
  switches: EnvSwitch[];
  types: TypesEntry[];
  /** The folder for outputs that nothing else places, such as styles. */
  outDir: string;
  /** The folder that outputs mirror: `src`, as a rule. */
  sourceRoot: string;
  /** The source of each public specifier, such as `my-lib` and `my-lib/peek`. */
  subpaths: Record<string, string>;
  /** Who loads each file. It is there only if `imports` or the package's own name can lead them to different modules. */
  consumers?: Record<string, Consumer[]>;
  /** For each kind of consumer, the subpaths' and commands' files that it gets, where they come from several jobs. */
  loadedTogether?: string[][];
  /** The files that package.json names and this build leaves out, each with the option that does so. */
  leftOut?: Record<string, 'skip' | 'format'>;
  warnings: Warning[];
}

/** All that planning may know of the disk. Paths are absolute. */
export interface SourceTree {
  isFile(file: string): boolean;
  /** Whether the file is there, and shows no sign that a build made it. */
  isHandWritten(file: string): boolean;
  read(file: string): string;
  /** Notes that the plan depends on a file's content. No output may then overwrite it. */
  dependOn(file: string): void;
  /** The files that match a glob, which is relative to the project; sorted. */
  glob(pattern: string): string[];
}
