import { project } from '../../support/project';
import { start, stopWatchers } from '../../support/watching';
import { CAUGHT } from './support';

afterEach(stopWatchers);

const codesOf = (lib) => JSON.parse(lib.read('errors/codes.json'));
const source = (message, gap = '') => `${gap}export function run(n: number) {
  console.assert(n > 0, 'noise');
  invariant(n > 1, '${message}');
}
declare function invariant(ok: boolean, message: string): void;`;

test('watch adds codes, follows moved lines, and recovers from a damaged codes.json', async () => {
  const lib = project({ 'src/index.ts': source('first') });
  const message = (NODE_ENV) =>
    lib.node(`${CAUGHT} return caught(() => require('./dist').run(1)).message;`, { env: { NODE_ENV } });
  const watcher = start(lib, ['watch', '--format', 'cjs', '--extractErrors', '--stripAsserts', '--powerAssert']);
  await watcher.first();
  expect(codesOf(lib)).toEqual({ 0: 'first' });

  await watcher.after(
    () => lib.write({ 'src/index.ts': source('second') }),
    'success',
    () => 1 in codesOf(lib),
  );
  expect(await message('production')).toContain('error #1;');
  expect(lib.read('dist/lib.cjs.production.min.js')).not.toMatch(/noise|second/);

  // The compiled code stays the same, and only the place changes.
  const hasMoved = () => lib.read('dist/lib.cjs.development.js').includes('index.ts:4:3');
  await watcher.after(() => lib.write({ 'src/index.ts': source('second', 'type A = 1;\n') }), 'success', hasMoved);
  expect(await message('development')).toMatch(/^second\n\n {2}src\/index.ts:4:3\n/);

  await watcher.after(() => lib.write({ 'errors/codes.json': '{' }), 'failure');
  expect(lib.read('errors/codes.json')).toBe('{');
  await watcher.after(() => lib.write({ 'errors/codes.json': { 5: 'second' } }));
  expect(await message('production')).toContain('error #5;');
});

test('the cache never stands in for a stored file that is gone or older', async () => {
  const lib = project({
    'src/index.js': `export const run = (n) => { invariant(n, 'first'); };`,
    'errors/codes.json': { 0: 'old' },
  }).link('tiny-invariant');
  const build = () => lib.build('--format', 'esm', '--extractErrors');
  await build();
  const stored = lib.contents('errors');
  lib.remove('errors');
  lib.write({ 'errors/codes.json': { 0: 'old' } });
  await build();
  expect(lib.contents('errors')).toEqual(stored);
  await build();
  lib.remove('errors/index.html');
  await build();
  expect(lib.contents('errors')).toEqual(stored);
});

test("messages are found behind a hook's resolver and a project's own Babel config", async () => {
  const lib = project({
    '.babelrc': { presets: ['@babel/preset-env'] },
    'tsdx.config.js': `const resolveId = (id) => (id === 'virtual-place' ? require.resolve('./elsewhere/far.js') : null);
module.exports = { rollup: (config) => ({ ...config, external: [], plugins: [{ name: 'far', resolveId }, ...config.plugins] }) };`,
    'elsewhere/far.js': 'export function far(n) { invariant(!n, () => `far ${n} of ${this.name}`); }',
    'src/index.js': `export * from 'virtual-place';\nexport const near = (n) => { invariant(!n, \`\${n} near\`); };`,
  }).link('@babel/preset-env');
  const { stderr } = await lib.build('--format', 'esm', '--extractErrors', '--preserveModules');
  expect(stderr).not.toContain('invariant');
  expect(codesOf(lib)).toEqual({ 0: '%s near', 1: 'far %s of %s' });
  const body = `${CAUGHT} const { far } = await import('./dist/lib.esm.js'); return caught(() => far.call({ name: 'x' }, 2)).message;`;
  expect(await lib.node(body, { env: { NODE_ENV: 'production' } })).toBe('Minified lib error #1; arguments: ["2","x"]');
});
