import type { RollupHook } from './hook-types';
import {
  anything,
  callable,
  either,
  mapOf,
  oneOf,
  oneOrMany,
  string,
  text,
  toggle,
  toList,
  type Schema,
  type Specs,
} from './spec';

export type PackagePattern = string | RegExp;

const REWRITES = ['__DEV__', 'invariant', 'warning', 'lodash'] as const;
export type Rewrite = (typeof REWRITES)[number];

/** How sources are compiled, linked and minified. */
export interface CodeOptions {
  tsconfig?: string;
  compiler?: 'native' | 'classic';
  transpileOnly?: boolean;
  jsx?: string;
  jsxFragment?: string;
  jsxImportSource?: string;
  external?: PackagePattern | PackagePattern[];
  inline?: PackagePattern | PackagePattern[];
  globals?: Record<string, string>;
  alias?: Record<string, string>;
  define?: Record<string, unknown>;
  /** The rewrites to leave out, so that such code stays as it is written. */
  skipRewrites?: Rewrite | 'all' | (Rewrite | 'all')[];
  minifier?: 'terser' | 'oxc';
  keepClassNames?: boolean;
  rollup?: RollupHook;
}

const patterns: Schema = oneOrMany(either(string, { type: 'regexp' }));

export const codeSpecs: Specs<CodeOptions> = {
  tsconfig: text('Path of the tsconfig', { aliases: ['project'], default: 'tsconfig.json' }),
  compiler: text('TypeScript compiler: native, classic', { schema: oneOf('native', 'classic') }),
  transpileOnly: toggle('Skip the type check'),
  jsx: text('JSX factory, such as h; react-jsx for the automatic runtime'),
  jsxFragment: text('JSX fragment factory, such as Fragment'),
  jsxImportSource: text('Package of the automatic JSX runtime, such as preact'),
  external: { schema: patterns, flag: 'list', help: 'Bundle every package but these and peers; none bundles all' },
  inline: { schema: patterns, flag: 'list', help: 'Packages to bundle' },
  globals: { schema: mapOf(string), flag: 'pairs', help: 'Global names of external packages, as react=React' },
  alias: {
    schema: mapOf(string),
    flag: 'pairs',
    help: 'Import one module in place of another, as react=preact/compat',
  },
  define: { schema: mapOf(anything), flag: 'pairs', help: 'Replace reads of a global with a value, as VERSION=1.2.0' },
  skipRewrites: {
    schema: oneOrMany(oneOf(...REWRITES, 'all')),
    flag: 'list',
    help: `Rewrites to leave out: ${REWRITES.join(', ')}, or all`,
  },
  minifier: text('Minifier: terser, oxc', { schema: oneOf('terser', 'oxc'), default: 'terser' }),
  keepClassNames: toggle('Keep the names of classes in minified files', { default: true }),
  rollup: { schema: callable, help: 'A function that receives and returns each Rollup config' },
};

/** Whether the project has left a rewrite on. */
export function rewrites({ skipRewrites }: CodeOptions, name: Rewrite): boolean {
  return !toList(skipRewrites).some((skipped) => skipped === name || skipped === 'all');
}
