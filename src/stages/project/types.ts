import type { Warning } from '../../base/errors';
import type { Options } from './options';

/** The fields that we read. Those whose shape varies stay `unknown` until their reader checks them. */
export interface PackageJson {
  name?: string;
  version?: string;
  type?: string;
  homepage?: string;
  sideEffects?: boolean | string[];
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  engines?: Record<string, string>;
  [field: string]: unknown;
}

/** Compiler options as a tsconfig spells them. Every path is absolute, and `target` and the like are in lower case. */
export interface CompilerOptions {
  target?: string;
  module?: string;
  moduleResolution?: string;
  jsx?: string;
  jsxFactory?: string;
  jsxFragmentFactory?: string;
  jsxImportSource?: string;
  baseUrl?: string;
  paths?: Record<string, string[]>;
  rootDir?: string;
  outDir?: string;
  declarationDir?: string;
  [option: string]: unknown;
}

/** A tsconfig, merged with all that it extends. */
export interface Tsconfig {
  /** Undefined when the project has none. */
  file?: string;
  compilerOptions: CompilerOptions;
  /** Absolute paths and globs. */
  files?: string[];
  include?: string[];
  exclude?: string[];
  /** The folders of the projects that it refers to. */
  references: string[];
}

export type CompilerName = 'native' | 'classic';

export interface CompilerChoice {
  name: CompilerName;
  /** The folder of the project's own `typescript` package, when that is what runs. */
  packageDir?: string;
  version: string;
  /** The native compiler's executable. */
  binary?: string;
  /** Why it is not the native compiler, for the report. */
  reason?: string;
}

/** The one validated description of what to build. Nothing else reads configuration. */
export interface Project {
  /** The real, absolute path of the folder that holds package.json. */
  readonly root: string;
  readonly pkg: PackageJson;
  /** About the text of package.json. The plan passes them on. */
  readonly warnings?: readonly Warning[];
  /** package.json's options, the config file's, the profile's and the flags, merged in that order. */
  readonly options: Options;
  readonly profile?: string;
  /** All the profiles that the config has. */
  readonly profileNames?: readonly string[];
  readonly configFile?: string;
  /** Its options hold the JSX flags, and spell out the defaults of the TypeScript version that the project follows. */
  readonly tsconfig: Tsconfig;
  readonly compiler: CompilerChoice;
  /** The browsers that the project's browserslist selects, such as `chrome 120`. */
  readonly browsers?: readonly string[];
  /** Whether there is a Babel config, and `babelConfig` has not turned it off. */
  readonly hasBabelConfig: boolean;
  /** The folder of the `babel.config.*` that applies, if any. */
  readonly babelRoot?: string;
  /** Every file that the above depends on, those that were looked for and not found too. */
  readonly inputs: readonly string[];
}
