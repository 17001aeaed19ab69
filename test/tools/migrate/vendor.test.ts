import { pack } from '../../../dist/tools/consumer/pack';
import { planMigration } from '../../../dist/tools/migrate';
import { exec, project } from '../../support/project';
import { INDEX, TARBALL, migrate, old } from './support';

const inVendor = (files) => files.filter((file) => file.startsWith('vendor/') && !file.includes('/.'));

test.each([
  ['tarballs are ignored', { '.gitignore': '*.tgz' }, {}, ['vendor/a.js']],
  ['the folder is ignored', { '.gitignore': 'vendor/\r\n' }, {}, []],
  ['the folder ignores its own files', { 'vendor/.gitignore': '*\n' }, {}, []],
  ['git ignores a folder that is published', { '.gitignore': 'vendor' }, { files: ['vendor'] }, [], ['vendor/a.js']],
  ['"files" has the folder', {}, { files: ['dist', './vendor/'] }, ['vendor/a.js']],
])(
  'where %s, the tarball is committed and not published, and other files are as before',
  async (...[, files, more, others, published = others]) => {
    const manifest = old('tsdx', 'tsdx build', more);
    const { lib, pkg } = await migrate({ ...INDEX, ...files, 'vendor/a.js': '', 'package.json': manifest });
    expect(pkg.devDependencies).toEqual({ 'tsx-pack': `file:${TARBALL}` });
    await exec('git', ['init', '-q'], { cwd: lib.root });
    const { stdout } = await exec('git', ['ls-files', '-o', '--exclude-standard'], { cwd: lib.root });
    expect(inVendor(stdout.split('\n'))).toEqual([...others, TARBALL]);
    // It keeps the tarball out for whoever publishes a clone.
    expect(stdout).toContain('vendor/.npmignore');
    expect(inVendor([...(await pack(lib.root, pkg)).files])).toEqual(published);
  },
);

test.each([
  ['file:../tsx-pack.tgz', `file:${TARBALL}`],
  ['/downloads/tsx-pack.tgz', `file:${TARBALL}`],
  ['git+file:///checkout', `file:${TARBALL}`],
  ['link:../checkout', `file:${TARBALL}`],
  ['file:tools/tsx-pack.tgz', 'file:tools/tsx-pack.tgz'],
  ['github:owner/tsx-pack', 'github:owner/tsx-pack'],
  ['~0.1.0', '~0.1.0'],
])('a dependency on %s becomes %s', async (before, after) => {
  const devDependencies = { tsdx: '*', 'tsx-pack': before };
  const lib = project({ ...INDEX, 'package.json': old('tsdx', 'tsdx build', { devDependencies }) });
  const { changes, tarball } = await planMigration(lib.root);
  expect(JSON.parse(changes.find(({ name }) => name === 'package.json').after).devDependencies).toEqual({
    'tsx-pack': after,
  });
  expect(tarball).toBe(before === after ? undefined : TARBALL);
});

test("a workspace's packages share one tarball, and one that is there stays", async () => {
  const { lib } = await migrate({
    'package.json': { private: true, workspaces: ['packages/*'] },
    'packages/a/package.json': { name: 'a', ...old('tsdx', 'tsdx build') },
    'packages/a/src/index.ts': 'export {};',
    [TARBALL]: 'locked',
  });
  expect(JSON.parse(lib.read('packages/a/package.json')).devDependencies).toEqual({
    'tsx-pack': `file:../../${TARBALL}`,
  });
  expect(lib.contents('vendor')).toEqual({ [TARBALL.slice('vendor/'.length)]: 'locked' });
});
