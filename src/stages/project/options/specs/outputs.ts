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
  interop?: PerOutput<boolean | 'auto' | 'compat' | 'default' | 'defaultOnly' | 'esModule'>;
  strict?: PerOutput<boolean>;
  extend?: boolean;
  banner?: PerOutput<string>;
  footer?: PerOutput<string>;
  legacy?: PerOutput<boolean | 'loose'>;
  syntax?: PerOutput<string>;
  bundleDependencies?: PerOutput<boolean>;
  minify?: PerOutput<boolean>;
  min?: PerOutput<boolean>;
  sourcemap?: PerOutput<boolean | 'inline' | 'hidden'>;
  types?: boolean;
  rollupTypes?: boolean;
  plainTypes?: boolean;
}

const perOutput = true;

export const outputSpecs: Specs<OutputOptions> = {
  entry: {
    schema: oneOrMany(string),
    flag: 'repeat',
    short: 'i',
    aliases: ['input'],
    help: 'Entry file or glob; may be repeated',
  },
  entries: { schema: mapOf(string), help: 'The source of each subpath or output path; one that is new adds an output' },
  outDir: text('Folder for the outputs, in place of dist', {
    short: 'o',
    aliases: ['output'],
    default: 'dist',
  }),
  fileName: text("Start of the file names that package.json does not give; by default, the package's name"),
  format: {
    schema: oneOrMany(oneOf(...FORMAT_NAMES, 'es')),
    flag: 'list',
    short: 'f',
    help: `Formats to build: ${FORMAT_NAMES.join(', ')}`,
  },
  target: text('Where the code runs: browser (or web), node', { schema: oneOf('browser', 'web', 'node') }),
  name: text('Global name in UMD and IIFE builds', { aliases: ['amdName'] }),
  amdId: text('Module id in AMD and UMD builds', { aliases: ['id'] }),
  skip: {
    schema: oneOrMany(string),
    flag: 'list',
    help: 'Formats, package.json fields, subpaths or paths not to build',
  },
  splitEnv: toggle('Build development and production files behind a NODE_ENV switch', { default: true, perOutput }),
  preserveModules: toggle('Keep one output file for each module', { perOutput }),
  exportEquals: toggle('Give a lone default export as module.exports', { aliases: ['equals'] }),
  esModule: toggle('Mark CommonJS and UMD exports with __esModule', { perOutput }),
  interop: {
    schema: either(boolean, oneOf('auto', 'compat', 'default', 'defaultOnly', 'esModule')),
    flag: 'optional',
    default: 'auto',
    perOutput,
    help: 'How CommonJS and UMD builds find the default export of a dependency',
  },
  strict: toggle("Put 'use strict' in builds that are not ES modules", { default: true, perOutput }),
  extend: toggle('Add to an existing global of that name instead of replacing it'),
  banner: text('Text at the top of each file', { perOutput }),
  footer: text('Text at the end of each file', { perOutput }),
  legacy: {
    schema: either(boolean, oneOf('loose')),
    flag: 'optional',
    perOutput,
    help: 'Lower the syntax to ES5; loose makes it compact',
  },
  syntax: text('The newest syntax allowed, as es2020, node18 or chrome90,safari14', { perOutput }),
  bundleDependencies: toggle('Bundle dependencies, but not peers, into browser formats', { perOutput }),
  minify: toggle('Minify; by default, production builds only', { aliases: ['compress'], perOutput }),
  min: toggle('Write a minified *.min twin beside each file', { perOutput }),
  sourcemap: {
    schema: either(boolean, oneOf('inline', 'hidden')),
    flag: 'optional',
    default: true,
    perOutput,
    help: 'Source maps: true, false, inline, hidden',
  },
  types: toggle('Write declarations', { default: true }),
  rollupTypes: toggle('Write one declaration file for each entry'),
  plainTypes: toggle('Write declarations as tsc does: a file for each module, and no "export ="'),
};
