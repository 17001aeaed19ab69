import fs from 'node:fs';
import path from 'node:path';
import { planMigration } from '../../../dist/tools/migrate';
import { BIN, project } from '../../support/project';
import { INDEX, TARBALL, old } from './support';

/** It installs nothing, its every script is `tsx-pack build`, and its registry is the folder `releases`. */
const MANAGER = `const fs = require('node:fs');
const [command, wanted] = process.argv.slice(2);
if (command === 'run') {
  process.argv.splice(2, Infinity, 'build');
  require(${JSON.stringify(BIN)});
} else if (command === '--version') console.log('1.22.0');
else if (command === 'add') {
  const release = __dirname + '/../releases/' + wanted;
  if (fs.existsSync(release)) fs.cpSync(release, 'node_modules/lib', { recursive: true });
  else process.exitCode = (console.error('error No matching version found for ' + wanted), 1);
}`;

/** Runs `migrate` under that package manager. */
async function moved(files, ...flags) {
  const lib = project({
    'yarn.lock': '',
    'tools/manager.cjs': MANAGER,
    'tools/yarn': `#!/bin/sh\nexec "${process.execPath}" "$(dirname "$0")/manager.cjs" "$@"\n`,
    'tools/yarn.cmd': `@"${process.execPath}" "%~dp0manager.cjs" %*\r\n`,
    [TARBALL]: '',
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

test('syntax within the old target is no break, though the old file happened to be ES5', async () => {
  const { code, stdout } = await moved({
    ...BUILT,
    'dist/index.js': 'Object.defineProperty(exports, "__esModule", { value: true }); exports.a = 1;',
    'package.json': old('tsup', 'tsup src/index.js --target es2020', { main: 'dist/index.js', files: ['dist'] }),
  });
  expect(stdout).not.toContain('syntax level');
  expect(code).toBe(0);
});

test('it says by how much a file has grown, with the chunks that it has gained', async () => {
  const { stdout } = await moved({
    ...BUILT,
    'src/index.js': `export const a = () => import('./later.js');`,
    'src/later.js': 'export const later = 1;',
    'dist/index.js': 'exports.a = function () {};',
  });
  expect(stdout).toMatch(/dist\/index\.js, with its chunks, grew from \d+ B to \d+ B gzip \(\+\d+%\)/);
});

test('an old file that stays in dist does not hide that it is no longer built', async () => {
  const { lib, code, stdout, copies } = await moved({ ...BUILT, 'dist/extra.js': 'exports.b = 2;' });
  expect(stdout).toMatch(/1 difference:\n- dist\/extra.js: is gone[^]*check --against \S*tsx-pack-before-/);
  expect([code, copies.length, lib.read('dist/extra.js')]).toEqual([1, 1, 'exports.b = 2;']);
});

test('with nothing built, the release of this version stands in, or else the latest', async () => {
  const { 'dist/index.js': code, ...unbuilt } = BUILT;
  const release = (spec, version, text) => ({
    [`releases/lib@${spec}/package.json`]: { name: 'lib', version, main: 'dist/index.js' },
    [`releases/lib@${spec}/dist/index.js`]: text,
  });
  const latest = release('latest', '0.9.0', `${code} exports.b = 2;`);
  const same = await moved({ ...unbuilt, ...latest, ...release('1.0.0', '1.0.0', code) });
  expect(same.stdout).toMatch(/Compared with lib@1\.0\.0, consumers see no change\.\n$/);
  const other = await moved({ ...unbuilt, ...latest });
  expect(other.stdout).toMatch(/lib@0\.9\.0[^]*b is gone[^]*changes to the sources since[^]*--against 0\.9\.0/);
  expect([same.code, other.code]).toEqual([0, 0]);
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
