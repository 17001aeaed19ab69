// Two sound packages, and ordinary changes to each. Every function that they export can be called with no argument.
import fs from 'node:fs';

const dual = (name) => ({
  import: { types: `./dist/${name}.d.ts`, default: `./dist/${name}.js` },
  require: { types: `./dist/${name}.d.cts`, default: `./dist/${name}.cjs` },
});

/** The packages that the registry has, and that each checkout has installed. */
export const PUBLISHED = {
  dep: {
    'package.json': { exports: { '.': './index.js' } },
    'index.js': 'exports.v = 1;',
    'index.d.ts': 'export const v: number;',
    'inner.js': '',
  },
  untyped: { 'index.js': 'exports.u = 1;' },
  '@types/untyped': { 'index.d.ts': 'export interface U { u: number }' },
  '@types/ambient': { 'index.d.ts': 'declare namespace Ambient { type A = 1 }' },
  tool: {
    'package.json': { bin: { 'run-tool': 'index.js' } },
    'index.js': '#!/usr/bin/env node\n',
    'index.d.ts': 'export type T = 1;',
  },
};

const devDependencies = { tool: '1', untyped: '1', '@types/untyped': '1', '@types/ambient': '1' };

/** Built by tsx-pack. */
export const TYPED = {
  'package.json': {
    type: 'module',
    files: ['dist'],
    exports: { '.': dual('index'), './extra': dual('extra') },
    dependencies: { dep: '1' },
    devDependencies,
  },
  'src/index.ts':
    "import { v } from 'dep'; import type { Shape } from './shape.js'; export const area = (): Shape => ({ v });",
  'src/shape.ts': 'export interface Shape { v: number }',
  'src/extra.ts': 'export const extra = (): number => 2;',
};

/** Written by hand, without types. */
export const PLAIN = {
  'package.json': {
    files: ['lib'],
    bin: { greet: 'lib/cli.js' },
    exports: { '.': { import: './lib/index.mjs', require: './lib/index.js' }, './style.css': './lib/style.css' },
    dependencies: { dep: '1' },
    devDependencies,
  },
  'lib/index.js': "const { v } = require('dep'); exports.run = () => v;",
  'lib/index.mjs': "import { v } from 'dep'; export const run = () => v;",
  'lib/cli.js': "#!/usr/bin/env node\nrequire('./index.js');",
  'lib/style.css': 'a { color: red }',
  'outside/helper.js': '',
  'outside/data.txt': '',
  'outside/base.css': '',
};

const manifest = (change) => (lib) => {
  const pkg = JSON.parse(lib.read('package.json'));
  lib.write({ 'package.json': { ...pkg, ...(typeof change === 'function' ? (change(pkg), {}) : change) } });
};
const write = (files) => (lib) => lib.write(files);
const append = (file, text) => (lib) => lib.write({ [file]: `${lib.read(file)}\n${text}\n` });
const both =
  (...changes) =>
  (lib) =>
    changes.forEach((change) => change(lib));
/** Gives the CommonJS entry, or the ES one, another body for its function. */
const cjs = (body, top = '') => write({ 'lib/index.js': `${top}\nexports.run = () => ${body};` });
const esm = (body, top = '') => write({ 'lib/index.mjs': `${top}\nexport const run = () => ${body};` });
const declare = (text) => append('dist/index.d.ts', text);
const optional = manifest({
  peerDependencies: { untyped: '1' },
  peerDependenciesMeta: { untyped: { optional: true } },
});
const FS = "import fs from 'node:fs';";
const CREATE = "import { createRequire as make } from 'node:module'; const load = make(import.meta.url);";

/** Each is a name, the package, the change, and the one finding that names its cause. */
export const BREAKING = [
  ['"files" names another folder', TYPED, manifest({ files: ['build'] }), /^missing-file:dist/],
  [
    '"files" leaves out a chunk of types',
    TYPED,
    manifest({ files: ['dist', '!dist/shape.d.*'] }),
    /^missing-file:dist\/shape/,
  ],
  ['a dependency is moved to devDependencies', TYPED, manifest({ dependencies: {} }), /^undeclared-dependency:dep$/],
  [
    'the types import a devDependency',
    TYPED,
    declare("export type { T } from 'tool';"),
    /^undeclared-dependency:tool$/,
  ],
  [
    'the types of a dependency are a devDependency',
    TYPED,
    both(manifest({ dependencies: { dep: '1', untyped: '1' } }), declare("export type { U } from 'untyped';")),
    /^undeclared-dependency:@types\/untyped$/,
  ],
  ['the types use a global of a devDependency', TYPED, declare('export type A = Ambient.A;'), /^types:TS2503$/],
  [
    'the types refer to a devDependency',
    TYPED,
    (lib) => lib.write({ 'dist/index.d.ts': `/// <reference types="ambient" />\n${lib.read('dist/index.d.ts')}` }),
    /^undeclared-dependency:@types\/ambient$/,
  ],
  [
    'the types keep a path alias',
    TYPED,
    declare("export type { Shape } from '@/shape';"),
    /^undeclared-dependency:@\/shape$/,
  ],
  [
    'the types import a name that is not there',
    TYPED,
    declare("export type { Gone } from './shape.js';"),
    /^types:TS2305$/,
  ],
  [
    'the types import without an extension',
    TYPED,
    declare("export type { Shape } from './shape';"),
    /^types:InternalResolutionError$/,
  ],
  [
    'one entry leans on the globals of another',
    TYPED,
    both(declare('declare global { type Shared = 1 }'), append('dist/extra.d.ts', 'export type S = Shared;')),
    /^types:TS2304$/,
  ],
  [
    'the main types import an optional peer',
    TYPED,
    both(
      manifest({ peerDependencies: { tool: '1' }, peerDependenciesMeta: { tool: { optional: true } } }),
      declare("export type { T } from 'tool';"),
    ),
    /^optional-peer:tool$/,
  ],
  [
    'an entry has lost its types',
    TYPED,
    both(
      manifest((pkg) => delete pkg.exports['./extra'].import.types),
      (lib) => lib.remove('dist/extra.d.ts'),
    ),
    /^types:UntypedResolution$/,
  ],
  [
    'a path in "exports" has a typo',
    PLAIN,
    manifest((pkg) => (pkg.exports['.'].require = './lib/indx.js')),
    /^missing-file:lib\/indx.js$/,
  ],
  [
    '"exports" names a TypeScript source',
    PLAIN,
    both(
      write({ 'lib/index.ts': 'export const run = (): number => 1;', 'dist/.keep': '' }),
      manifest((pkg) => (pkg.exports['.'] = './lib/index.ts')),
    ),
    /^manifest:\.$/,
  ],
  [
    'the browser build is missing',
    PLAIN,
    manifest((pkg) => (pkg.exports['.'] = { browser: './lib/web.js', ...pkg.exports['.'] })),
    /^missing-file:lib\/web.js$/,
  ],
  [
    'the browser map names a missing file',
    PLAIN,
    manifest({ browser: { dep: './lib/web.mjs' } }),
    /^missing-file:lib\/web.mjs$/,
  ],
  ['it reads window as it loads', PLAIN, cjs('1', 'window.ready = true;'), /^load:\.$/],
  ['it throws in production', PLAIN, cjs('1', "if (process.env.NODE_ENV === 'production') null.x;"), /^load:\.$/],
  ['an ES module uses __dirname', PLAIN, esm('here', 'const here = __dirname;'), /^load:\.$/],
  ['an ES module imports a name that CommonJS lacks', PLAIN, esm('w', "import { w } from 'dep';"), /^load:\.$/],
  ['the ES module lacks an export', PLAIN, write({ 'lib/index.mjs': 'export {};' }), /^names:\.$/],
  ['__DEV__ is left in', PLAIN, cjs('__DEV__'), /^development-text:/],
  [
    'it requires a file that is not packed, later',
    PLAIN,
    cjs("require('../outside/helper')"),
    /^missing-file:outside\/helper.js$/,
  ],
  [
    'it requires a file that was renamed, later',
    PLAIN,
    both(write({ 'lib/part.js': '' }), cjs("require('./Parts.js')")),
    /^missing-file:lib\/Parts.js$/,
  ],
  [
    'it imports without an extension, later',
    PLAIN,
    both(write({ 'lib/part.js': '' }), esm("import('./part')")),
    /^missing-file:lib\/part$/,
  ],
  ['it imports a devDependency, later', PLAIN, esm("import('untyped')"), /^undeclared-dependency:untyped$/],
  [
    'it requires a devDependency under another name',
    PLAIN,
    esm("load('untyped')", CREATE),
    /^undeclared-dependency:untyped$/,
  ],
  ['it resolves a devDependency', PLAIN, cjs("require.resolve('untyped')"), /^undeclared-dependency:untyped$/],
  [
    'it requires what a dependency does not export',
    PLAIN,
    cjs("require('dep/inner.js')"),
    /^missing-file:dep\/inner.js$/,
  ],
  ['it imports what "imports" does not define', PLAIN, esm('1', "import '#config';"), /^missing-file:#config$/],
  ['it imports an optional peer', PLAIN, both(optional, cjs('1', "require('untyped');")), /^optional-peer:untyped$/],
  [
    'a URL names a missing file',
    PLAIN,
    esm("fs.readFileSync(new URL('./table.wasm', import.meta.url))", FS),
    /^missing-file:lib\/table.wasm$/,
  ],
  [
    'it reads a file that is not packed, later',
    PLAIN,
    cjs("require('fs').readFileSync(require('path').join(__dirname, '..', 'outside/data.txt'))"),
    /^missing-file:outside\/data.txt$/,
  ],
  [
    'a stylesheet imports one that is not packed',
    PLAIN,
    write({ 'lib/style.css': "@import '../outside/base.css';" }),
    /^missing-file:outside\/base.css$/,
  ],
  [
    'a stylesheet names a missing image',
    PLAIN,
    write({ 'lib/style.css': 'a { background: url(icon.svg) }' }),
    /^missing-file:lib\/icon.svg$/,
  ],
  [
    '"exports" hides the stylesheet',
    PLAIN,
    manifest((pkg) => delete pkg.exports['./style.css']),
    /^unreachable:lib\/style.css$/,
  ],
  ['the command has no shebang', PLAIN, write({ 'lib/cli.js': "require('./index.js');" }), /^bin:greet$/],
  [
    'the command requires a devDependency',
    PLAIN,
    append('lib/cli.js', "require('untyped');"),
    /^undeclared-dependency:untyped$/,
  ],
  [
    'the install script is not packed',
    PLAIN,
    manifest({ scripts: { postinstall: 'node outside/helper.js' } }),
    /^missing-file:outside\/helper.js$/,
  ],
  [
    'the install script runs a devDependency',
    PLAIN,
    manifest({ scripts: { postinstall: 'npm run setup', setup: 'run-tool' } }),
    /^undeclared-dependency:tool$/,
  ],
  [
    'a dependency is a folder outside',
    PLAIN,
    manifest({ dependencies: { dep: 'file:../dep' } }),
    /^uninstallable:dep$/,
  ],
  [
    'a dependency is "workspace:*" under npm',
    PLAIN,
    manifest({ dependencies: { dep: 'workspace:*' } }),
    /^uninstallable:dep$/,
  ],
  [
    'a dependency is private',
    PLAIN,
    both(
      write({ 'node_modules/secret/package.json': { name: 'secret', private: true } }),
      manifest({ dependencies: { dep: '1', secret: '1' } }),
    ),
    /^uninstallable:secret$/,
  ],
  [
    'a packed file is a link',
    PLAIN,
    both(cjs("require('./linked.js')"), (lib) => fs.symlinkSync('../outside/helper.js', lib.path('lib/linked.js'))),
    /^missing-file:lib\/linked.js$/,
  ],
];

/** Changes that look like those above, and harm nobody. */
export const HARMLESS = [
  ['the typed package as it is', TYPED, () => {}],
  ['the plain package as it is', PLAIN, () => {}],
  [
    'the types of a dependency are a dependency',
    TYPED,
    both(
      manifest({ dependencies: { dep: '1', untyped: '1', '@types/untyped': '1' } }),
      declare("export type { U } from 'untyped';"),
    ),
  ],
  [
    'two entries declare the same global',
    TYPED,
    both(...['index.d.ts', 'index.d.cts'].map((file) => append(`dist/${file}`, 'declare global { const shared: 1 }'))),
  ],
  [
    'a condition names the sources',
    TYPED,
    manifest((pkg) => (pkg.exports['.'] = { '@lib/dev': './src/index.ts', ...pkg.exports['.'] })),
  ],
  ['an optional peer is tried', PLAIN, both(optional, cjs('1', "try { require('untyped'); } catch {}"))],
  ['a local function has the name of a require', PLAIN, esm("((load) => load('untyped'))(String)", CREATE)],
  ['a URL names a packed file', PLAIN, esm("fs.readFileSync(new URL('style.css', import.meta.url))", FS)],
  ['it looks whether a file exists', PLAIN, esm("fs.existsSync(new URL('./local.json', import.meta.url))", FS)],
  [
    'a stylesheet has data and fragments for URLs',
    PLAIN,
    write({ 'lib/style.css': 'a { background: url("data:,"); mask: url(#m) } /* url(gone.png) */' }),
  ],
  [
    'the install script is packed, or may fail',
    PLAIN,
    manifest({ scripts: { install: 'node lib/index.js', postinstall: 'run-tool || exit 0' } }),
  ],
];
