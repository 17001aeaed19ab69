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
  /** Whether the project's Babel config runs in builds. Tests use it either way. */
  babelConfig?: boolean;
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
  /** What links the modules. Rolldown is quicker, and leaves to Rollup what it cannot do. */
  bundler?: 'rollup' | 'rolldown';
  minifier?: 'terser' | 'oxc';
  keepClassNames?: boolean;
  keepFunctionNames?: boolean;
  rollup?: RollupHook;
}

const patterns: Schema = oneOrMany(either(string, { type: 'regexp' }));

export const codeSpecs: Specs<CodeOptions> = {
  tsconfig: text('The tsconfig to compile with', { aliases: ['project'], default: 'tsconfig.json' }),
  compiler: text('The TypeScript compiler: native or classic', {
    schema: oneOf('native', 'classic'),
    unset: 'native, unless your TypeScript or tsconfig needs classic',
  }),
  transpileOnly: toggle('Skip the type check'),
  babelConfig: toggle('Run your Babel config in builds', { default: true }),
  jsx: text('The function that JSX calls, such as h. react-jsx means the automatic runtime', {
    unset: "the tsconfig's, else react-jsx",
  }),
  jsxFragment: text('What a JSX fragment stands for, such as Fragment', { unset: "the tsconfig's" }),
  jsxImportSource: text('The package of the automatic JSX runtime', { unset: "the tsconfig's, else react" }),
  external: {
    schema: patterns,
    flag: 'list',
    help: 'Bundle every package except these and the peers. The value none bundles all',
    unset: 'unset, so that no package is bundled',
  },
  inline: { schema: patterns, flag: 'list', help: 'The packages to bundle', unset: 'none' },
  globals: {
    schema: mapOf(string),
    flag: 'pairs',
    help: 'The global that UMD and IIFE outputs read for a package, as in react=React',
    unset: 'its usual one, else its name in camelCase',
  },
  alias: {
    schema: mapOf(string),
    flag: 'pairs',
    help: 'Import one module in place of another, as in react=preact/compat',
    unset: 'none',
  },
  define: {
    schema: mapOf(anything),
    flag: 'pairs',
    help: 'Replace a global with a value, as in VERSION=1.2.0',
    unset: 'none',
  },
  skipRewrites: {
    schema: oneOrMany(oneOf(...REWRITES, 'all')),
    flag: 'list',
    help: `The rewrites to turn off: ${REWRITES.join(', ')}, or all`,
    unset: 'none',
  },
  bundler: text('The bundler: rollup or rolldown', { schema: oneOf('rollup', 'rolldown'), default: 'rollup' }),
  minifier: text('The minifier: terser or oxc. With Rolldown, the default is oxc', {
    schema: oneOf('terser', 'oxc'),
    default: 'terser',
  }),
  keepClassNames: toggle('Keep the names of classes in minified outputs', { default: true }),
  keepFunctionNames: toggle('Keep the names of functions in minified outputs'),
  rollup: { schema: callable, help: 'The hook: a function that changes each Rollup config', unset: 'none' },
};

/** Whether the project has left a rewrite on. */
export function rewrites({ skipRewrites }: CodeOptions, name: Rewrite): boolean {
  return !toList(skipRewrites).some((skipped) => skipped === name || skipped === 'all');
}
