import type { SyntaxLevel } from '../../stages/plan/types';

/** What the chunks of one job have in common. */
export interface MinifySettings {
  tool: 'terser' | 'oxc';
  /** A script's top-level names are globals, and so have to stay. */
  scope: 'module' | 'commonjs' | 'script';
  level: SyntaxLevel;
  sourcemap: boolean;
  keepClassNames: boolean;
  keepFunctionNames: boolean;
  /** Whether the last few bytes are worth a third more of Terser's time. */
  isThorough: boolean;
}

/** Everything that a minified chunk depends on. */
export interface MinifyRequest extends MinifySettings {
  code: string;
}

export interface Minified {
  code: string;
  map: { mappings: string; names: string[]; sources: string[]; version: number } | null;
}
