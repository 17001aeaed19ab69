import { parseAst } from 'rollup/parseAst';
import { stateIn } from '../../../dist/base/module-state';
import { loadProject } from '../../../dist/stages/project';
import { brokenPromises } from '../../../dist/stages/verify/promises';
import { project } from '../../support/project';

/** The warnings for a project whose build wrote `built`. */
async function warningsOf(pkg, { built = [], files = {}, options = {} } = {}) {
  const written = Object.fromEntries(built.map((file) => [file, '']));
  const lib = project({ 'src/index.ts': '', ...files, ...written, 'package.json': pkg });
  const result = built.map((path) => ({ path, kind: path.endsWith('.css') ? 'style' : 'entry' }));
  const warnings = brokenPromises([await loadProject({ cwd: lib.root, ...options })], result);
  return warnings.map(({ problem, remedy }) => `${problem} ${remedy}`);
}
const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('a missing file', () => {
  const pkg = { main: 'dist/index.js', module: 'dist/index.mjs', types: 'dist/index.d.ts' };
  const without = (missing, options) =>
    warningsOf(pkg, { built: Object.values(pkg).filter((file) => file !== missing), options });

  test('is warned of with its field and the reason', async () => {
    expect(await without()).toEqual([]);
    expect(await without(pkg.main, { format: 'esm' })).toEqual(like(/^main names dist\/index.js, .* --format leaves/));
    expect(await without(pkg.types, { types: false })).toEqual(like(/^types names .* turned off.* --skip types/));
    expect(await without(pkg.main, { outDir: 'out' })).toEqual(like(/^main names .* --outDir has put it in out/));
    const exports = { './a.json': './dist/a.json', './*.svg': './dist/*.svg', './package.json': './package.json' };
    const others = { exports, style: 'dist/a.css', browser: { ws: './dist/no-source.js' } };
    expect(await warningsOf(others)).toEqual(
      like(/a.json.* "assets"/, /\*.svg/, /^browser.ws names .* no source/, /^style names .* no stylesheet/),
    );
  });

  test.each(['main', 'cjs', 'dist/index.js', 'dist/*.js'])('is not, after --skip %s', async (skip) => {
    expect(await without(pkg.main, { skip })).toEqual([]);
  });
});

test('a file that is there, but out of reach', async () => {
  expect(await warningsOf({ main: 'src/index.ts', types: 'src/index.ts' })).toEqual(
    like(/^main names src\/index.ts, a TypeScript source.* Set it to dist\/index.js/),
  );
  const built = ['dist/a.mjs', 'dist/a.cjs', 'dist/web.mjs'];
  const formats = { import: './dist/a.mjs', require: './dist/a.cjs' };
  expect(await warningsOf({ exports: { ...formats, browser: './dist/web.mjs' } }, { built })).toEqual(
    like(/^exports.browser .* Move "browser" before "import"/),
  );
  const fine = {
    acme: './src/index.ts',
    source: './src/index.ts',
    import: './dist/a.mjs',
    browser: './dist/web.mjs',
    default: './dist/a.cjs',
  };
  for (const files of [['dist'], ['/dist/'], ['dist/**/*.?js'], ['*.mjs', '*.cjs']])
    expect(await warningsOf({ exports: fine, files }, { built })).toEqual([]);
  expect(await warningsOf({ exports: './dist/a.mjs', files: ['lib'] }, { built })).toEqual(
    like(/Add "dist" to "files"/),
  );
  expect(await warningsOf({ exports: { development: './src/index.ts', ...formats } }, { built })).toEqual([]);
  const browser = { './src/a.js': './src/index.ts', './dist/util.js': false, fs: false };
  expect(await warningsOf({ browser })).toEqual(
    expect.arrayContaining(like(/src\/a.js"] has no effect/, /dist\/util.js"] has no effect/)),
  );
});

test('a stylesheet is hidden unless some subpath leads to it', async () => {
  const built = ['dist/index.mjs', 'dist/index.css'];
  const beside = (more) => warningsOf({ exports: { '.': './dist/index.mjs', ...more } }, { built });
  expect(await beside({})).toEqual(like(/"\.\/index.css": "\.\/dist\/index.css"$/));
  expect(await beside({ './*': './dist/*', './*.css': null })).toHaveLength(1);
  for (const more of [
    { './style': { style: './dist/index.css' } },
    { './*.css': './dist/*.css' },
    { './dist/*': './dist/*' },
  ])
    expect(await beside(more)).toEqual([]);
  expect(await warningsOf({ module: 'dist/index.mjs' }, { built })).toEqual([]);
});

test('the check follows a build from the cache too, and asks the disk anew', async () => {
  const lib = project({
    'src/index.js': `import './a.css';`,
    'src/a.css': '.a { color: red }',
    'package.json': { exports: { '.': './dist/index.mjs', './data': './data.json' } },
  });
  const problems = async () => (await lib.build()).stderr.match(/hides \S+|names \S+/g);
  expect(await problems()).toEqual(['names data.json,', 'hides dist/index.css,']);
  expect(await problems()).toEqual(['names data.json,', 'hides dist/index.css,']);
  lib.write({ 'data.json': {} });
  expect(await problems()).toEqual(['hides dist/index.css,']);
});

test("it sees what a hook's plugin wrote, and what the hook moved", async () => {
  const lib = project({
    'src/index.js': `export const a = 1;`,
    'package.json': { exports: { '.': './dist/index.mjs', './data': './dist/data.json' } },
    'tsx-pack.config.js': `module.exports = { rollup(config) {
      config.output.file = 'dist/moved.mjs';
      config.plugins.push({ name: 'data', writeBundle() { require('fs').writeFileSync('dist/data.json', '{}'); } });
      return config;
    } };`,
  });
  expect((await lib.build()).stderr.match(/names .*/g)).toEqual(like(/dist\/index.mjs, .* hook has moved/));
});

test('a module with state that one consumer gets twice is warned of, and so is a package that it cannot get', async () => {
  const uses = `export * from './state'; export * from './plain'; export { pure } from './mixed'; export * from './store';`;
  const lib = project({
    'src/state.js': `let count = 0; export const bump = () => ++count;`,
    'src/plain.js': `const NAMES = new Set(['a']); export const has = (name) => NAMES.has(name);`,
    'src/mixed.js': `let calls = 0; export const counted = () => calls++; export const pure = () => 1;`,
    'src/store.js': `export const store = { open: false };`,
    'src/flag.js': `export const flags = new Map();`,
    'src/index.js': `${uses} export * from './flag'; import { store } from './store'; export const open = () => { store.open = true; };`,
    'src/server.js': `${uses} export { a } from 'dep'; export { b } from 'peer'; export { c } from 'secret';`,
    'src/cli.js': `import { flags } from './flag'; import 'dev'; console.log(flags);`,
    'node_modules/dep/index.js': `export const a = 1;`,
    'node_modules/secret/package.json': { private: true },
    'package.json': {
      type: 'module',
      exports: { '.': './dist/index.js', './server': { node: './dist/server.js' } },
      bin: 'dist/cli.js',
      dependencies: { dep: '*' },
      peerDependencies: { peer: '*', secret: '*' },
      devDependencies: { dev: '*' },
    },
  });
  const { stderr } = await lib.build('--inline', 'other');
  expect(stderr.match(/src\S+ holds state .* each/g).sort()).toEqual([
    'src/flag.js: holds state (flags), and dist/index.js and dist/cli.js each',
    'src/state.js: holds state (count), and dist/index.js and dist/server.js each',
    'src/store.js: holds state (store), and dist/index.js and dist/server.js each',
  ]);
  expect(stderr).toMatch(/secret, which is private[^]*"tsx-pack": { "inline": \["other", "secret"] }/);
  expect(stderr).toMatch(/dev, which is among the devDependencies[^]*"inline": \["other", "dev"]/);

  const shared = await lib.build('--target', 'node', '--external', 'dev');
  expect(shared.stderr).not.toContain('holds state');
  expect(shared.stderr).toContain('--external: does not list dep, which is a dependency and so got bundled.');
});

test('state is what changes after loading, or is told from its copy', () => {
  const state = (code) => stateIn(parseAst(code), []).join();
  expect(state(`let a, b = 1; const c = [], d = {}; export const f = () => { a ??= b; c.push(d); };`)).toBe('a,c');
  expect(state(`export const a = React.createContext(), b = Symbol(), c = Symbol.for('c'), d = new Store();`)).toBe(
    'a,b,d',
  );
  expect(
    state(`class A { static n = 0; id = A.n++ } const o = {}; export const set = (x) => Object.assign(o, x);`),
  ).toBe('A,o');
  expect(
    state(
      `var E; (function (E) { E[E.A = 0] = 'A'; })(E || (E = {})); const t = {}; t.a = 1; const r = new RegExp('a');`,
    ),
  ).toBe('');
});
