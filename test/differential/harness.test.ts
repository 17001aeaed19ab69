import path from 'node:path';
import { Fixture, exec, project } from '../support/project';
import { AXES, plainest } from './axes';
import { firstDifference } from './compare';
import { generate } from './generate';
import { shrink } from './shrink';

const differential = (...args) => exec(process.execPath, [path.join(__dirname, 'run.js'), '--workers', '1', ...args]);
const PLAIN = Object.fromEntries(Object.keys(AXES).map((axis) => [axis, plainest(axis)]));

/** A config whose hook spoils each built file. */
const spoiling = (change) =>
  `module.exports = { rollup: (config) => ({ ...config, plugins: [...config.plugins, { name: 'spoil', renderChunk: (code) => ({ code: ${change}, map: null }) }] }) };`;

test('a broken build is caught, shrunk, and written out with a command that repeats it', async () => {
  const folder = project({ 'spoil.cjs': spoiling(`code.replaceAll('src/m0.', 'src/spoilt.')`) });
  const setting = Object.entries({ ...PLAIN, format: 'cjs' }).flatMap((pair) => ['--set', pair.join('=')]);
  const where = ['--config', folder.path('spoil.cjs'), '--out', folder.path('out')];
  const { code, stdout } = await differential('--seed', 'broken', '--count', '1', ...setting, ...where);
  expect({ code, stdout }).toEqual({ code: 1, stdout: expect.stringContaining('\n1 failed') });

  const failure = new Fixture(folder.path('out/broken-0'));
  expect(generate('broken', 0, { ...PLAIN, format: 'cjs' }).statements.length).toBeGreaterThan(10);
  expect(failure.list('src')).toEqual(['globals.d.ts', 'm0.ts']);
  expect(failure.read('src/m0.ts')).toMatch(/^trace\('s\d+', 'src\/m0.ts'\);\nexport {};\n$/);

  const [, args] = /npm run differential -- (.*)/.exec(failure.read('FAILURE.txt'));
  const again = await differential(...args.split(' '), '--out', folder.path('out'));
  expect(again).toMatchObject({ code: 1, stdout: expect.stringMatching(/build: +s\d+ effect: "src\/spoilt.ts"/) });
}, 240_000);

test('an excuse covers its own difference, and no other', async () => {
  const statements = [
    {
      id: 's1',
      tags: ['throw: read before its line'],
      text: `try { const read = () => soon; read(); let soon = 1; } catch (error) { trace('s1', error); }`,
    },
    { id: 's2', tags: ['effect'], text: `trace('s2', 1234);` },
  ].map((statement) => ({ ...statement, file: 'src/m0.ts', needs: [] }));
  const setting = { ...PLAIN, syntax: 'es5', sideEffects: 'false' };
  const folder = project({
    'trial.json': { seed: 'excuse', index: 0, setting, entries: ['src/m0.ts'], statements },
    'spoil.cjs': spoiling(`code.replace('1234', '4321')`),
  });
  const replay = (...args) => differential('--replay', folder.root, '--out', folder.path('out'), ...args);
  expect(await replay()).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1  warned: read before its declaration\n0 failed'),
  });
  const spoilt = await replay('--config', folder.path('spoil.cjs'));
  expect(spoilt).toMatchObject({ code: 1, stdout: expect.stringContaining('s2 effect: 4321') });
}, 120_000);

test.each([
  ['order', 'b:effect a:effect c:value'],
  ['effect', 'a:effect c:value'],
  ['effect', 'a:effect a:effect b:effect c:value'],
  ['value', 'a:effect b:effect'],
  ['error', 'a:effect b:error'],
  [undefined, 'a:effect b:effect c:value'],
])('the comparison finds a difference of %s in %s', (aspect, actual) => {
  const events = (text) => text.split(' ').map((one) => ({ id: one[0], aspect: one.slice(2), text: '' }));
  expect(firstDifference(events('a:effect b:effect c:value'), events(actual))?.aspect).toBe(aspect);
});

test('a seed gives the same programs each time, and they hold every construct and setting', () => {
  expect(generate('a', 7)).toEqual(generate('a', 7));
  expect(generate('b', 7).statements).not.toEqual(generate('a', 7).statements);

  const trials = Array.from({ length: 300 }, (_, index) => generate('1', index));
  for (const [axis, values] of Object.entries(AXES)) {
    const byChance = Object.keys(values).filter((name) => values[name].weight > 0);
    expect(new Set(trials.map(({ setting }) => setting[axis]))).toEqual(new Set(byChance));
  }
  const withRolldown = generate('1', 7, { bundler: 'rolldown' });
  expect(withRolldown).toEqual({ ...trials[7], setting: { ...trials[7].setting, bundler: 'rolldown' } });
  const statements = trials.flatMap((trial) => trial.statements);
  expect([...new Set(statements.flatMap(({ tags, file }) => [...tags, path.extname(file)]))]).toEqual(
    expect.arrayContaining([
      ...['cycle', 'directive', 'package', 're-export', 'export *', 'export * as', 'export =', 'import = require'],
      ...['.mts', '.cts', '.cjs', '.js', 'import()', 'top-level await', 'enum', 'namespace', 'export class'],
      ...['decorators', 'random async function', 'throw: read of null'],
    ]),
  );
  expect(trials.some(({ entries }) => entries.length > 2)).toBe(true);
});

test('shrinking keeps what fails, with all that it needs, and nothing else', async () => {
  const items = Array.from({ length: 40 }, (_, id) => ({ id, needs: id === 30 ? [4] : [] }));
  const stillFails = async (rest) => [17, 30].every((id) => rest.some((item) => item.id === id));
  expect((await shrink(items, stillFails)).map(({ id }) => id)).toEqual([4, 17, 30]);
});

test.each([
  [['--count', 'many'], '--count takes a whole number'],
  [['--set', 'format=wasm'], 'choose one of esm, cjs'],
  [['--tool', __dirname], '--tool: there is no'],
])('%j is refused', async (args, message) => {
  expect(await differential(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
