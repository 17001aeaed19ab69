import type { Warning } from './errors';

/** A file that a build makes. It stays in memory until everything has succeeded. */
export interface OutputFile {
  /** Absolute. */
  path: string;
  content: string | Uint8Array;
  /** `stored` is the user's own data, such as `errors/codes.json`: written first, never cleaned, never reported. */
  kind: 'entry' | 'chunk' | 'switch' | 'map' | 'types' | 'style' | 'asset' | 'stored';
  executable?: boolean;
  /** Which of a build's profiles made it. Without this, all of them count as its makers. */
  profiles?: string[];
  /** What a stored file held when it was read, or null if it was absent. Any other content is never overwritten. */
  replaces?: Uint8Array | null;
}

export interface BuiltFile {
  /** Relative to the project, with forward slashes. */
  path: string;
  kind: Exclude<OutputFile['kind'], 'stored'>;
  /** Bytes. Compressed sizes are measured for code and styles; brotli only on request. */
  size: number;
  gzip?: number;
  brotli?: number;
}

export interface BuildResult {
  /** The absolute path of the project. */
  root: string;
  files: BuiltFile[];
  /** The stale files that the build removed, relative to the project. */
  removed: string[];
  warnings: Warning[];
  /** Undefined for plain JavaScript that needs no declarations. */
  compiler?: { name: 'native' | 'classic'; version: string; reason?: string };
  /** Set under `bundler: 'rolldown'`: the entry files that Rollup linked all the same, with the reason. */
  leftToRollup?: { files: string[]; reason: string }[];
  /** Whether the outputs came from the cache. */
  cached: boolean;
  /** Milliseconds. */
  duration: number;
}
