import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { writeOutputs } from '../../../dist/stages/write';
import { project } from '../../support/project';

const git = (cwd, ...args) => execFileSync('git', args, { cwd, stdio: 'ignore' });

/** Writes as a build would that began just after everything else was written. */
function write(lib, files, { outDir = 'dist', sources = [], ...rest } = {}) {
  const kindOf = (file) => (file.endsWith('.d.ts') ? 'types' : file.endsWith('.js') ? 'entry' : 'asset');
  return writeOutputs({
    root: lib.root,
    files: Object.entries(files).map(([file, content]) => ({ path: lib.path(file), content, kind: kindOf(file) })),
    outDir: lib.path(outDir),
    sources: new Set(sources.map((file) => lib.path(file))),
    clean: true,
    startedAt: Date.now() + 5000,
    ...rest,
  });
}

test('over random layouts, nothing is gone that a build did not make, beyond untracked files in an output folder', async () => {
  const folder = fc.constantFrom('dist', 'dist/a', 'dist-es', 'lib', 'lib/a', 'out', 'docs', 'src', '.', '../dist');
  const standing = fc.constantFrom('untracked', 'tracked', 'named', 'matched', 'nested', 'source', 'linked');
  const layout = fc.record({
    hasGit: fc.boolean(),
    ignored: fc.subarray(['dist', 'lib', 'out', 'docs', '*.js']),
    mine: fc.array(fc.record({ standing, folder: fc.option(folder, { freq: 2 }), sub: fc.constantFrom('', 'sub') }), {
      minLength: 6,
    }),
    builds: fc.array(fc.record({ profile: fc.constantFrom('', 'a', 'b'), outDir: fc.option(folder, { freq: 2 }) }), {
      minLength: 2,
      maxLength: 4,
    }),
    hasProfiles: fc.boolean(),
    usual: folder,
  });
  const seen = { outputs: 0, strays: 0 };
  const runs = 40 * Number(process.env.TSX_PACK_ROUNDS ?? 1);
  for (const { hasGit, ignored, mine, builds, hasProfiles, usual } of fc.sample(layout, { seed: 16, numRuns: runs })) {
    const lib = project({ '.gitignore': ignored.join('\n') });
    const files = mine.map(({ standing, folder, sub }, n) => ({
      standing: standing === 'tracked' && !hasGit ? 'untracked' : standing,
      name: path.posix.join(folder ?? usual, sub, standing === 'nested' ? `clone${n}` : '', `${standing}-${n}.js`),
    }));
    const those = (wanted) => files.filter(({ standing }) => standing === wanted).map(({ name }) => name);
    // They look like outputs, which is no evidence.
    lib.write(Object.fromEntries(files.map(({ name }) => [name, `${name}\n//# sourceMappingURL=x.map\n`])));
    const tracked = those('tracked').filter((name) => !name.startsWith('..'));
    if (hasGit) git(lib.root, 'init', '--template=');
    if (hasGit) git(lib.root, 'add', '--force', 'package.json', ...tracked);
    for (const name of those('nested')) lib.write({ [path.join(path.dirname(name), '.git')]: 'gitdir: elsewhere' });
    const links = those('linked').map((name, n) => (fs.symlinkSync(name, lib.path(`link${n}.js`)), `link${n}.js`));
    const patterns = those('matched').map((name) => `./${name.replace(/\d+\.js$/, '*.js')}`);
    const pkg = { exports: { '.': those('named').map((name) => `./${name}`), './*': patterns } };

    const madeBy = new Map();
    for (const [n, build] of builds.entries()) {
      const [outDir, profile] = [build.outDir ?? usual, hasProfiles ? build.profile : ''];
      const outputs = [`chunk-${n}.js`, `static/${n}.txt`].map((name) => path.posix.join(outDir, name));
      const present = () => [...files.map(({ name }) => name), ...madeBy.keys()].filter((name) => lib.exists(name));
      const before = present();
      const { removed } = await write(lib, Object.fromEntries(outputs.map((name) => [name, name])), {
        outDir,
        pkg,
        sources: [...those('source'), ...links],
        profiles: { built: [profile], others: (hasProfiles ? ['', 'a', 'b'] : ['']).filter((one) => one !== profile) },
      });
      const gone = before.filter((name) => !lib.exists(name));
      const isOutputFolder = /^dist/.test(outDir) || (hasGit && ignored.includes(outDir.split('/')[0]));
      const isStray = (name) => those('untracked').includes(name) && isOutputFolder && name.startsWith(`${outDir}/`);
      const lost = gone.filter((name) => madeBy.get(name) !== profile && !isStray(name));
      expect({ lost, removed, outDir, files }).toEqual({ lost: [], removed: gone.sort(), outDir, files });
      for (const name of gone) seen[madeBy.has(name) ? 'outputs' : 'strays']++;
      for (const name of outputs) madeBy.set(name, profile);
    }
  }
  expect(Math.min(seen.outputs, seen.strays)).toBeGreaterThan(0);
});

test('committed outputs go once they are stale, but nothing goes where git cannot say what it tracks', async () => {
  const lib = project();
  await write(lib, { 'dist/a.js': '', 'dist/old.js': '' });
  git(lib.root, 'init', '--template=');
  git(lib.root, 'add', 'dist');
  expect((await write(lib, { 'dist/a.js': '' })).removed).toEqual(['dist/old.js']);
  lib.write({ 'dist/unknown.js': '', '.git/index': 'damaged' });
  expect((await write(lib, { 'dist/a.js': '' })).removed).toEqual([]);
});

test('a dist that is a repository of its own loses only earlier outputs', async () => {
  const lib = project({ 'dist/.git': 'gitdir: elsewhere', 'dist/CNAME': '' });
  await write(lib, { 'dist/old.js': '' });
  expect((await write(lib, { 'dist/a.js': '' })).removed).toEqual(['dist/old.js']);
});

test('a pattern of exports keeps earlier outputs only from a build that makes nothing for it', async () => {
  const lib = project();
  const pkg = { exports: { './*': './dist/esm/*.js' } };
  await write(lib, { 'dist/esm/a.js': '', 'dist/esm/b.js': '' }, { pkg });
  expect((await write(lib, { 'dist/umd.js': '' }, { pkg })).removed).toEqual([]);
  expect((await write(lib, { 'dist/esm/a.js': '' }, { pkg })).removed).toEqual(['dist/esm/b.js', 'dist/umd.js']);
});

test('declarations that a source imports are never overwritten, unless it is the package importing itself', async () => {
  const attempt = (specifier) => {
    const lib = project({
      'src/index.ts': `import type { T } from '${specifier}';`,
      'dist/index.d.ts': 'export type T = 1;',
    });
    const settings = { sources: ['src/index.ts', 'dist/index.d.ts'], pkg: { name: 'lib' } };
    return write(lib, { 'dist/index.d.ts': 'new' }, settings)
      .catch(() => {})
      .then(() => lib.read('dist/index.d.ts') === 'new');
  };
  const specifiers = ['../dist/index', '../dist', '../dist/index.js', '#types', 'lib'];
  expect(await Promise.all(specifiers.map(attempt))).toEqual([false, false, false, false, true]);
});

test('a build in one format leaves "main" working, and says what it removed', async () => {
  const lib = project({
    'package.json': { main: 'dist/index.js' },
    'src/index.js': `export const later = () => import('./part.js');`,
    'src/part.js': 'export const value = 1;',
  });
  await lib.build('--format', 'cjs,esm', '--no-minify');
  const before = lib.list();
  const { stdout } = await lib.build('--format', 'umd', '--no-minify');
  const gone = before.filter((file) => !lib.exists(`dist/${file}`));
  expect(gone).toContain('lib.esm.js');
  expect(stdout).toContain(`Removed ${gone.length} stale files`);
  for (const NODE_ENV of ['development', 'production']) {
    expect(await lib.node(`return (await require('./').later()).value;`, { env: { NODE_ENV } })).toBe(1);
  }
});

test("a profile cleans its own outputs, and leaves another's in the same folder", async () => {
  const profiles = { a: { format: 'esm', assets: ['static'] }, b: { format: 'system' } };
  const lib = project({
    'package.json': { 'tsx-pack': { profiles } },
    'src/index.js': 'export default 1;',
    'static/x.txt': '',
  });
  await lib.build('--profile', 'a');
  const ofA = lib.list();
  await lib.build('--profile', 'b', '--no-minify');
  expect(lib.list()).toEqual(expect.arrayContaining(ofA));
  const both = lib.list();
  lib.write({ 'static/y.txt': '' }).remove('static/x.txt');
  await lib.build('--profile', 'a');
  expect(lib.list()).toEqual(both.map((file) => file.replace('x.txt', 'y.txt')));
});

test('cleaning leaves what a script runs, and what "files" lists apart from the outputs', async () => {
  const kept = ['dist/a.wasm', 'dist/bins/a', 'dist/install.js', 'dist/vendor/deep/a.js'];
  const lib = project(Object.fromEntries([...kept, 'dist/junk.js'].map((file) => [file, ''])));
  const pkg = {
    files: ['dist/**/*.js', 'dist/*.wasm', './dist/vendor/', '!dist/junk.js'],
    directories: { bin: 'dist/bins' },
    scripts: { postinstall: 'node "./dist/install" && echo done', start: 'node dist/old.js' },
  };
  expect((await write(lib, { 'dist/old.js': '' }, { pkg })).removed).toEqual(['dist/junk.js']);
  expect((await write(lib, { 'dist/index.js': '' }, { pkg })).removed).toEqual(['dist/old.js']);
});

test('cleaning leaves a plugin that Babel has loaded from the output folder', async () => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs' },
    '.babelrc': '{ "plugins": ["./dist/plugin.cjs"] }',
    'dist/plugin.cjs': 'module.exports = () => ({ visitor: {} });',
    'dist/junk.js': '',
    'src/index.js': 'export const a = 1;',
  });
  await lib.run(['build', '--format', 'esm']);
  expect(['plugin.cjs', 'junk.js'].map((name) => fs.existsSync(lib.path(`dist/${name}`)))).toEqual([true, false]);
});
