import { project } from '../../support/project';

const PROBES = String.raw`
  const outcome = (run) => { try { return run() } catch (error) { return error.name } }
  const key = (log) => ({ toString() { log.push('key'); return 'k' } })
  export const probes = () => [
    () => { const f = (0, function () {}), G = (0, class {}), a = (0, () => 1); return [f, G, a].map((one) => one.name) },
    () => { let f; f = true ? function () {} : 0; const o = { g: 0 || (() => 1) }; return [f, o.g].map((one) => one.name) },
    () => { const o = { a: 1, b: 2, c: 3 }; delete (0, o.a); delete (true && o.b); delete (1 ? o.c : 0); return o },
    () => typeof (0, missing),
    () => typeof (true && missing),
    () => { const log = [], k = key(log); class Unused { [k]() {} } return log },
    () => { const log = [], k = key(log); const Unused = class { static [k] = 1 }; (class { get [k]() {} }); return log },
    () => { const log = []; class Unused { [log.push('called')]() {} } return log },
    () => { let b; return [((...all) => all)({ a: 1 }, ([b] = [2])), b] },
  ].map(outcome)`;

test.each([[[]], [['--minifier', 'oxc']]])('what tools would simplify keeps its meaning, with %j', async (flags) => {
  const lib = project({
    'package.json': { type: 'module', devDependencies: { inlined: '1' } },
    'node_modules/inlined/package.json': { name: 'inlined', type: 'module', main: 'index.js' },
    'node_modules/inlined/index.js': `
      export function ofPackage(list) {
        let b; const o = { a: 1 }, f = (0, function () {}); delete (0, o.a)
        return [Array.of({ a: 1 }, ([b] = list)), b, o, [f].map((one) => one.name)]
      }`,
    'src/index.js': `export { ofPackage } from 'inlined'\n${PROBES}`,
  });
  await lib.build('-f', 'esm', '--minify', '--inline', 'inlined', '--no-types', ...flags);
  const [built] = lib.list().filter((file) => file.endsWith('js'));
  const [expected, actual] = await lib.node(`
    const run = async (file) => { const lib = await import(file); return [lib.probes(), lib.ofPackage([3])] };
    return [await run('./src/index.js'), await run('./dist/${built}')];`);
  expect(actual).toEqual(expected);
});

test('a tagged template may hold an escape that no string may', async () => {
  const lib = project({
    'src/index.js':
      'export const raw = (text) => [String.raw`a\\u{`, String.raw`\\u${text}\\x`, (({ a = text() }) => 1).length];',
  });
  await lib.build('-f', 'cjs', '--no-types');
  const run = `return require('./dist/index.js').raw('!');`;
  expect(await lib.node(run, { env: { NODE_ENV: 'production' } })).toEqual(['a\\u{', '\\u!\\x', 1]);

  lib.write({ 'src/index.js': 'export const load = () => import(/* @vite-ignore */ String.raw`a\\u{`);' });
  expect(await lib.fail('build', '-f', 'cjs', '--no-types', '--minifier', 'oxc')).toContain(
    'Only Terser can take this file, so build with --no-minify.',
  );
});
