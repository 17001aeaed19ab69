import fs from 'node:fs';
import path from 'node:path';
import { planMigration } from '../../../dist/tools/migrate';
import { BIN, project } from '../../support/project';
import { INDEX, old } from './support';

/** Runs `migrate` under a package manager that installs nothing, and whose every script is `tsx-pack build`. */
async function moved(files, ...flags) {
  const lib = project({
    'yarn.lock': '',
    'tools/yarn': `#!/bin/sh\n[ "$1" = install ] || exec "${process.execPath}" "${BIN}" build\n`,
    'tools/yarn.cmd': `@if not "%~1"=="install" "${process.execPath}" "${BIN}" build\r\n`,
    'temp/.keep': '',
    ...files,
  });
  fs.chmodSync(lib.path('tools/yarn'), 0o755);
  const PATH = lib.path('tools') + path.delimiter + process.env.PATH;
  const result = await lib.run(['migrate', ...flags], { PATH, TMPDIR: lib.path('temp'), TEMP: lib.path('temp') });
  const copies = fs.readdirSync(lib.path('temp')).filter((name) => name.startsWith('tsx-pack-before-'));
  return { lib, copies, ...result };
}

const BUILT = {
  'src/index.js': 'export const a = 1;',
  'dist/index.js': 'exports.a = 1;',
  'package.json': old('microbundle', 'microbundle -f cjs', {
    version: '1.0.0',
    main: 'dist/index.js',
    files: ['dist'],
  }),
};

test('it builds, and says that nothing has changed', async () => {
  const { lib, code, stdout, copies } = await moved(BUILT);
  expect(stdout).toMatch(/Compared with the old outputs, consumers see no change\.\n$/);
  expect([code, copies]).toEqual([0, []]);
  expect(lib.read('dist/index.js')).toContain('sourceMappingURL');
});

test('an old file that stays in dist does not hide that it is no longer built', async () => {
  const { lib, code, stdout, copies } = await moved({ ...BUILT, 'dist/extra.js': 'exports.b = 2;' });
  expect(stdout).toMatch(/1 difference:\n- dist\/extra.js: is gone[^]*check --against \S*tsx-pack-before-/);
  expect([code, copies.length, lib.read('dist/extra.js')]).toEqual([1, 1, 'exports.b = 2;']);
});

test('a type error that tsup never showed is explained, and the old outputs stay', async () => {
  const { lib, code, stdout } = await moved({
    'src/index.ts': 'export const a: string = 1;',
    'dist/index.js': 'exports.a = 1;',
    'package.json': old('tsup', 'tsup src/index.ts --clean', { main: 'dist/index.js' }),
  });
  expect(stdout).toMatch(/The build failed[^]*tsup did not check all the types[^]*transpileOnly/);
  expect([code, lib.read('dist/index.js')]).toEqual([1, 'exports.a = 1;']);
});

test('--no-install keeps a copy, and prints the command that compares with it', async () => {
  const { lib, stdout, copies } = await moved(BUILT, '--no-install');
  expect(stdout).toMatch(
    /yarn install\n {2}yarn run build\n {2}yarn tsx-pack check --against \S*tsx-pack-before-\w+\n$/,
  );
  expect(lib.read(`temp/${copies[0]}/dist/index.js`)).toBe('exports.a = 1;');
});

test.each([
  [{ build: 'run-s build:*', 'build:js': 'microbundle' }, ['build']],
  [{ build: 'typedoc', compile: 'microbundle' }, ['compile']],
  [{ prepare: 'microbundle' }, ['prepare']],
  [{ release: 'microbundle && npm publish' }, []],
  [{}, [undefined]],
])('only a script that builds is run (%j)', async (scripts, expected) => {
  const lib = project({ ...INDEX, 'package.json': old('microbundle', '', { scripts }) });
  expect((await planMigration(lib.root)).steps.map(({ script }) => script)).toEqual(expected);
});
