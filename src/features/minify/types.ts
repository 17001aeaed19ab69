import type { SyntaxLevel } from '../../stages/plan/types';

/** Everything that a minified chunk depends on. */
export interface MinifyRequest {
  code: string;
  tool: 'terser' | 'oxc';
  /** A script's top-level names are globals, and so have to stay. */
  scope: 'module' | 'commonjs' | 'script';
  level: SyntaxLevel;
  sourcemap: boolean;
  keepClassNames: boolean;
}

export interface Minified {
  code: string;
  map: { mappings: string; names: string[]; sources: string[]; version: number } | null;
}
