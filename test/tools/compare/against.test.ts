import fc from 'fast-check';
import { satisfies } from 'semver';
import { droppedVersion } from '../../../dist/tools/compare/requirements';
import { judgeVersion } from '../../../dist/tools/compare/version';
import { project } from '../../support/project';
import { mockRegistry, tarballOf } from '../../support/registry';
import { check } from '../check/support';

/** Leaves out what the check says of the package alone. */
const ALONE = ['--ignore', 'publint,types,names,bin'];

const umd = (name, needs, body) =>
  `(function (root, factory) { typeof exports === 'object' ? factory(exports, require('react')) : factory((root.${name} = {}), root.${needs}); })
  (this, function (exports, React) { var Base = React.createContext(1).Provider; ${body} });`;

const TYPES = `
  declare const brand: unique symbol;
  export type Branded = string & { [brand]: true };
  export declare function brands(value: Branded): Branded;
  export type Deep<T> = T extends (infer U)[] ? Deep<U> : T;
  export declare function flat<T>(value: T): Deep<T>;`;

function earlierRelease() {
  return project({
    'package.json': {
      version: '1.2.3',
      bin: { kept: 'cli.js', dropped: 'cli.js' },
      unpkg: 'lib.umd.js',
      engines: { node: '>=4' },
      peerDependencies: { react: '^17 || ^18', vue: '*' },
      peerDependenciesMeta: { vue: { optional: true } },
      exports: {
        '.': { types: './index.d.ts', 'react-native': './native.js', require: './index.js' },
        './dual': { import: './dual.mjs', require: './dual.js' },
        './whole': { require: './whole.js' },
        './gone': './native.js',
        './themes/*': './themes/*',
      },
    },
    'cli.js': '#!/usr/bin/env node\nthrow 1;',
    'native.js': '',
    'index.js': 'exports.removed = exports.changed = exports.parse = exports.Store = exports.wider = function () {};',
    'index.d.ts': `${TYPES}
      export declare function removed(): void;
      export declare function parse(text: string | number): void;
      export declare function wider(text: string): string | undefined;
      export declare class Store { private state; set(key: string | symbol): void }
      export interface Options<T> { value?: T }
      export interface Grows { a: 1 }
      export type Mode = 'a' | 'b';
      export declare function pick(a: string): 1;
      export declare function pick(a: number): 2;
      export type Lost = 1;`,
    'dual.js': 'exports.a = 1;',
    'dual.mjs': 'export var a = 1;',
    'whole.js': 'module.exports = function () {};',
    'themes/dark.css': 'a { color: red }',
    'themes/light.css': '',
    'lib.umd.js': umd('Lib', 'React', 'exports.a = 1;'),
  });
}

test('each kind of break is one finding, which only a major version allows', async () => {
  const manifest = {
    version: '1.3.0',
    bin: { kept: 'cli.js' },
    unpkg: 'lib.umd.js',
    engines: { node: '>=6' },
    peerDependencies: { react: '^18', vue: '*', solid: '1', maybe: '1' },
    peerDependenciesMeta: { maybe: { optional: true } },
    exports: {
      '.': { types: './index.d.ts', require: './index.js' },
      './dual': { import: './dual.mjs' },
      './whole': { require: './whole.js' },
      './themes/*': './themes/*',
    },
  };
  const lib = project({
    'package.json': { name: 'lib', ...manifest },
    'cli.js': '#!/usr/bin/env node\nthrow 1;',
    'index.js': 'exports.parse = exports.Store = exports.wider = exports.added = function () {}; exports.changed = {};',
    'index.d.ts': `${TYPES}
      export declare function parse(text: string): void;
      export declare function wider(text: string | number, more?: 1): string;
      export declare class Store { private other; set(key: string): void }
      export interface Options<T> { value?: T; name: string }
      export interface Grows { a: 1; b?: 2 }
      export declare function pick(a: string): 1;
      export type Mode = 'a' | 'c';`,
    'dual.mjs': 'export var a = globalThis.a ?? 1;',
    'whole.js': 'exports.__esModule = true; exports.default = function () {};',
    'themes/dark.css': 'a { color: rebeccapurple }',
    'lib.umd.js': umd('lib', 'react', 'exports.a = 1;'),
  }).link('react');
  const args = ['--against', await tarballOf(earlierRelease()), ...ALONE];
  const result = await check(lib, args);
  expect(result.tags).toEqual([
    'error command:dropped',
    'error condition:./dual#require',
    'error default-export:./whole',
    'error engines:node',
    'error export:changed',
    'error export:removed',
    'error file:themes/light.css',
    'error global:Lib',
    'error global:react',
    'error peer:react',
    'error peer:solid',
    'error peer:vue',
    'error subpath:./gone',
    'error syntax:ES5-ES2020',
    'error type:Lost',
    'warning condition:.#react-native',
    ...['Mode', 'Options', 'Store', 'parse', 'pick'].map((name) => `warning declaration:${name}`),
  ]);
  expect(result.about('syntax:ES5-ES2020')).toContain('dual.mjs: the syntax level rose from ES5 to ES2020.');
  expect(result.about('export:changed')).toContain('changed was a function, and is now an object.');
  expect(result.about('default-export:./whole')).toContain('Set "exportEquals": true');
  expect(result.about('global:react')).toContain('now needs the global react in place of React.');
  expect(result.about('peer:react')).toContain('which leaves out 17.0.0');
  expect(result.about('declaration:Store')).toContain('the argument key of Store.set accepts less');
  expect(result.about('declaration:Options')).toContain('Options now needs the member name');
  expect(result.against).toMatchObject({ bump: 'major', least: '2.0.0', isEnough: false, additions: ['added'] });
  const { before, after } = result.against.sizes.find(({ file }) => file === 'themes/dark.css');
  expect(after - before).toBe(10);

  lib.write({ 'package.json': { name: 'lib', ...manifest, version: '2.0.0-rc.1' } });
  const { stdout, code } = await lib.run(['check', '--strict', ...args]);
  expect(stdout).toMatch(/themes\/dark\.css +\d+ B to \d+ B gzip[^]*The changes need a major version: 2\.0\.0/);
  expect(code).toBe(0);
});

test('a package against itself has no finding', async () => {
  const lib = earlierRelease().link('react');
  const result = await check(lib, ['--against', '.', '--strict', ...ALONE]);
  expect(result).toMatchObject({ findings: [], against: { bump: 'none', additions: [] } });
});

test('without "exports", a file that is gone or hidden is a break, and a chunk is none', async () => {
  const chunked = (hash) => ({ 'index.js': `require('./part-${hash}.js');`, [`part-${hash}.js`]: '' });
  const earlier = project({ ...chunked('B3xq_9aZ'), 'locale/fr.js': '', 'locale/de.js': '', 'a.js.map': '' });
  const lib = project({ 'package.json': { exports: './index.js' }, ...chunked('Cc1-77Qw'), 'locale/de.js': '' });
  const result = await check(lib, ['--against', earlier.root]);
  expect(result.tags).toEqual(['error file:hidden', 'error file:locale/fr.js']);
  expect(result.about('file:hidden')).toContain('index.js, locale/de.js, package.json.');
  expect(result.against.sizes.map(({ file }) => file)).toContain('part-[hash].js');
  expect(await check(lib, ['--against', earlier.root, '--ignore', 'file'])).toMatchObject({
    ok: true,
    against: { bump: 'none' },
  });
  expect(await lib.fail('check', '--against', 'old.tgz')).toContain('there is no such file or folder');
  expect(await lib.fail('check', '--against', 'index.js')).toContain('index.js is not a gzipped tarball');
});

test('the release comes from the configured registry, with its dependencies and without its scripts', async () => {
  const lib = project({ 'package.json': { version: '1.0.1' }, 'index.js': 'exports.a = exports.b = 1;' });
  const scripts = { postinstall: `node -e "fs.writeFileSync(process.env.MARK, '')"` };
  const registry = await mockRegistry([
    project({ 'package.json': { name: 'dep', scripts }, 'index.js': 'exports.a = 1;' }),
    project({ 'package.json': { scripts, dependencies: { dep: '1' } }, 'index.js': "exports.a = require('dep').a;" }),
    project({ 'package.json': { name: 'orphan', dependencies: { 'orphan-part': '1' } } }),
  ]);
  // The variable stands above every .npmrc, so that no setting of this machine leads npm elsewhere.
  const env = { npm_config_registry: registry.url, npm_config_cache: lib.path('../cache'), MARK: lib.path('ran') };
  const named = (name) => lib.write({ 'package.json': { name, version: '1.0.1' } });
  try {
    const result = await check(lib, ['--against'], { ...env, npm_config_dry_run: 'true' });
    expect(result.tags).toEqual(['error against:version']);
    expect(result.about('against:version')).toContain('as it adds b. Set "version" to 1.1.0.');
    expect(lib.exists('ran')).toBe(false);
    expect((await lib.run(['check', '--against', '0.9.0'], env)).stderr).toContain('the registry has no lib@0.9.0');

    expect(await named('@scope/unborn').run(['check', '--against', '--strict'], env)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('There is no earlier release of @scope/unborn'),
    });
    expect((await named('orphan').run(['check', '--against'], env)).stderr).toContain(
      'could not install orphan@latest',
    );
  } finally {
    await registry.close();
  }
  const offline = await check(named('other'), ['--against'], env);
  expect(offline.tags).toEqual(['error against:offline']);
  expect(offline.about('against:offline')).toContain('there is no network');
});

test.each([
  ['1.2.3', '1.9.0', 'break', '2.0.0', false],
  ['1.2.3', '2.0.0-beta.0', 'break', '2.0.0', true],
  ['2.0.0-beta.0', '2.0.0-beta.1', 'break', '2.0.0', true],
  ['0.4.1', '0.4.2', 'break', '0.5.0', false],
  ['0.4.1', '0.5.0', 'break', '0.5.0', true],
  ['0.4.1', '0.4.2', 'addition', '0.4.2', true],
  ['1.2.3', '1.2.4', 'addition', '1.3.0', false],
  ['2.0.0', '1.2.4', 'break', '3.0.0', false],
  ['1.2.3', '1.2.3', 'nothing', '1.2.3', true],
])('from %s to %s with a %s, the least version is %s', (from, version, change, least, isEnough) => {
  const changes = { differences: [{ breaks: change === 'break' }], additions: change === 'addition' ? ['a'] : [] };
  expect(judgeVersion({ earlier: { version: from }, version, ...changes })).toMatchObject({ least, isEnough });
});

test('a range is narrower exactly when it leaves out some version', () => {
  const digit = fc.integer({ min: 0, max: 2 });
  const part = fc.tuple(
    fc.constantFrom('^', '~', '>=', '>', '<', '<=', ''),
    fc.array(digit, { minLength: 1, maxLength: 3 }),
  );
  const range = fc
    .array(part, { minLength: 1, maxLength: 3 })
    .map((parts) => parts.map(([sign, numbers]) => sign + numbers.join('.')).join(' || '));
  const steps = [0, 1, 2, 3];
  const versions = steps.flatMap((a) => steps.flatMap((b) => steps.map((c) => `${a}.${b}.${c}`)));
  const agrees = (before, after) =>
    versions.some((one) => satisfies(one, before) && !satisfies(one, after)) === Boolean(droppedVersion(before, after));
  fc.assert(fc.property(range, range, agrees), { seed: 1, numRuns: 300 });
});
