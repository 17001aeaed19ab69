import { FORMAT_NAMES, type FormatName, type PerOutput } from './per-output';
import { boolean, either, mapOf, oneOf, oneOrMany, string, text, toggle, type Specs } from './spec';

/** Which files a build makes, and their shape. */
export interface OutputOptions {
  entry?: string | string[];
  entries?: Record<string, string>;
  outDir?: string;
  fileName?: string;
  format?: FormatName | 'es' | (FormatName | 'es')[];
  target?: 'browser' | 'web' | 'node';
  name?: string;
  amdId?: string;
  skip?: string | string[];
  splitEnv?: PerOutput<boolean>;
  preserveModules?: PerOutput<boolean>;
  exportEquals?: boolean;
  esModule?: PerOutput<boolean>;
  interop?: PerOutput<boolean | 'auto' | 'compat' | 'default' | 'defaultOnly' | 'esModule' | 'loose'>;
  strict?: PerOutput<boolean>;
  extend?: boolean;
  banner?: PerOutput<string>;
  footer?: PerOutput<string>;
  legacy?: PerOutput<boolean | 'loose'>;
  loose?: PerOutput<boolean>;
  syntax?: PerOutput<string>;
  bundleDependencies?: PerOutput<boolean>;
  minify?: PerOutput<boolean>;
  min?: PerOutput<boolean>;
  sourcemap?: PerOutput<boolean | 'inline' | 'hidden'>;
  types?: boolean;
  rollupTypes?: boolean;
  plainTypes?: boolean;
  typeExtensions?: boolean;
}

const perOutput = true;

export const outputSpecs: Specs<OutputOptions> = {
  entry: {
    schema: oneOrMany(string),
    flag: 'repeat',
    short: 'i',
    aliases: ['input'],
    help: 'The entry: a file or a glob. Repeat it for several',
    unset: '"source" in package.json, else src/index',
  },
  entries: {
    schema: mapOf(string),
    help: 'The source of each subpath or output. A new path adds an output',
    unset: 'the source with the same name',
  },
  outDir: text('The folder for the outputs', { short: 'o', aliases: ['output'], default: 'dist' }),
  fileName: text('The start of each file name that package.json does not give', { unset: "the package's name" }),
  format: {
    schema: oneOrMany(oneOf(...FORMAT_NAMES, 'es')),
    flag: 'list',
    short: 'f',
    help: `The formats to build: ${FORMAT_NAMES.join(', ')}`,
    unset: 'what package.json names, plus cjs and esm if it has no "exports"',
  },
  target: text('Where the code runs: browser (or web), or node', {
    schema: oneOf('browser', 'web', 'node'),
    unset: 'browser, but the files in "bin" are always for node',
  }),
  name: text('The global that UMD and IIFE outputs define', {
    aliases: ['amdName'],
    unset: '"amdName" in package.json, else "name" in camelCase',
  }),
  amdId: text('The module id of AMD and UMD outputs', { aliases: ['id'], unset: 'none' }),
  skip: {
    schema: oneOrMany(string),
    flag: 'list',
    help: 'What not to build: formats, package.json fields, subpaths or paths',
    unset: 'none',
  },
  splitEnv: toggle('Build separate files for development and production', { default: true, perOutput }),
  preserveModules: toggle('Write one output for each source', { perOutput }),
  exportEquals: toggle('Where an entry has only a default export, make that module.exports', { aliases: ['equals'] }),
  esModule: toggle('Mark CommonJS and UMD outputs with __esModule', {
    perOutput,
    unset: "the tsconfig's esModuleInterop; with no tsconfig, on beside a default export",
  }),
  interop: {
    schema: either(boolean, oneOf('auto', 'compat', 'default', 'defaultOnly', 'esModule', 'loose')),
    flag: 'optional',
    default: 'auto',
    perOutput,
    help: "How CommonJS and UMD outputs find a dependency's default export",
  },
  strict: toggle("Put 'use strict' in outputs that are not ES modules", { default: true, perOutput }),
  extend: toggle('If the global exists already, add to it'),
  banner: text('Text for the top of each output', { perOutput, unset: 'none' }),
  footer: text('Text for the end of each output', { perOutput, unset: 'none' }),
  legacy: {
    schema: either(boolean, oneOf('loose')),
    flag: 'optional',
    default: false,
    perOutput,
    help: 'Write ES5. The value loose turns that option on too',
  },
  loose: toggle('Lower syntax to smaller, but less exact code', { perOutput, unset: 'off, unless legacy is loose' }),
  syntax: text('The newest syntax to write, such as es2020, node18 or chrome90,safari14', {
    perOutput,
    unset: "browserslist, else engines.node (for Node), else the tsconfig's target, else es2020",
  }),
  bundleDependencies: toggle('Bundle dependencies into browser formats. Peers stay outside', {
    perOutput,
    unset: 'off, but esm-browser bundles every package',
  }),
  minify: toggle('Minify the outputs', { aliases: ['compress'], perOutput, unset: 'production and .min files only' }),
  min: toggle('Write a minified .min copy beside each output', { perOutput }),
  sourcemap: {
    schema: either(boolean, oneOf('inline', 'hidden')),
    flag: 'optional',
    default: true,
    perOutput,
    help: 'Write source maps. It also takes inline or hidden',
  },
  types: toggle('Write declarations', { default: true }),
  rollupTypes: toggle("Join each entry's declarations into one file"),
  plainTypes: toggle('Write declarations as tsc does: one file for each source, and no "export ="'),
  typeExtensions: toggle('Add .js to the imports between .d.ts files', { default: true }),
};
