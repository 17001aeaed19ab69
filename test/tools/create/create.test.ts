import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { isFromRegistry } from '../../../dist/tools/packages/origin';
import { BIN, Fixture, REPO, exec, project } from '../../support/project';

const COMMIT = 'a1'.repeat(20);
const TARBALL = `vendor/tsx-pack-${require('../../../package.json').version}.tgz`;
const PNPM = { npm_config_user_agent: 'pnpm/12.1.0 npm/? node/? linux x64' };

/** A folder to run `create` in, with a git config of its own. */
function place(files = {}) {
  const here = project({ gitconfig: '', ...files });
  here.remove('package.json');
  const env = { GIT_CONFIG_GLOBAL: here.path('gitconfig'), GIT_CONFIG_NOSYSTEM: '1' };
  return Object.assign(here, {
    env,
    /** Creates a package, and gives it with what was printed. */
    async create(folder, args, more = {}) {
      const result = await here.run(['create', ...args], { ...env, ...more });
      expect(result).toMatchObject({ code: 0, stderr: '' });
      const made = new Fixture(here.path(folder));
      return Object.assign(made, { stdout: result.stdout, pkg: JSON.parse(made.read('package.json')) });
    },
  });
}

describe('the new package', () => {
  test('with no terminal and no flags, is the basic one: it builds natively, for import and require', async () => {
    const lib = await place().create('my-lib', ['my-lib', '--no-install']);
    expect(lib.pkg).toMatchObject({ name: 'my-lib', sideEffects: false, files: ['dist', 'src'] });
    expect(lib.pkg.devDependencies['tsx-pack']).toBe(`file:${TARBALL}`);
    expect(lib.pkg.scripts).toMatchObject({
      prepare: 'husky && tsx-pack build',
      prepublishOnly: 'tsx-pack build && tsx-pack check --against latest',
    });
    expect(lib.read('.gitignore')).toMatch(/^node_modules$/m);
    expect(lib.read('.husky/pre-commit')).toBe('npm run lint\n');
    expect(lib.exists('.git/HEAD')).toBe(true);
    expect(lib.read('LICENSE')).toContain(`${new Date().getFullYear()} The my-lib authors`);
    expect(lib.stdout).toMatch(/cd my-lib\n\s+npm install\n/);

    expect((await lib.link('tsx-pack', '@types/jest', '@types/node').build()).stdout).toContain('native');
    const both = `return [require('my-lib').sum(1, 2), (await import('my-lib')).sum(3, 4)];`;
    expect(await lib.node(both)).toEqual([3, 7]);
  });

  test.each(['basic', 'react', 'react-with-storybook'])('%s is complete, with nothing left to fill', async (name) => {
    const args = ['@acme/ui', '--template', name, '--no-install', '--no-git'];
    const lib = await place().create('ui', args);
    expect(lib.pkg).toMatchObject({ name: '@acme/ui', publishConfig: { access: 'public' } });
    expect(lib.pkg.scripts.prepare).toBe('tsx-pack build');
    expect(['.git', '.husky'].filter((file) => lib.exists(file))).toEqual([]);
    expect(lib.list('.').filter((file) => /\.part\.|^gitignore/.test(file))).toEqual([]);
    lib.remove(TARBALL);
    expect(Object.values(lib.contents('.')).join()).not.toMatch(/\{\{\w+\}\}/);
    expect(lib.read('README.md')).toContain("from '@acme/ui'");
    expect(lib.exists('playground/index.html')).toBe(name !== 'basic');
    expect('@testing-library/react' in lib.pkg.devDependencies).toBe(name !== 'basic');
    expect(lib.exists('.storybook/main.ts')).toBe(name === 'react-with-storybook');
  });

  test("has a problem matcher that reads the compiler's errors", async () => {
    const lib = await place().create('lib', ['lib', '--no-install', '--no-git']);
    lib.link('tsx-pack', '@types/jest', '@types/node').write({ 'src/index.ts': `\nexport const n: number = 'one';` });
    const { pattern } = JSON.parse(lib.read('.vscode/tasks.json')).tasks[0].problemMatcher;
    const match = new RegExp(pattern.regexp, 'm').exec(await lib.fail('build'));
    const fields = ['file', 'line', 'column', 'severity', 'code'].map((field) => match[pattern[field]]);
    expect(fields).toEqual(['src/index.ts', '2', '14', 'error', '2322']);
  });

  test("takes the author from git's config, as text", async () => {
    const author = `Zoë "$&" \\ {{name}} <b> $(id)`;
    const here = place({ gitconfig: `[user]\nname = ${JSON.stringify(author)}\n` });
    const lib = await here.create('lib', ['lib', '--no-install', '--no-husky']);
    expect(lib.pkg.author).toEqual({ name: author });
    expect(lib.read('LICENSE')).toContain(` ${author}\n`);
    expect(lib.exists('.husky')).toBe(false);
  });

  test('in a workspace and a repository, leaves their settings to them', async () => {
    const here = place({ 'pnpm-workspace.yaml': 'packages: [packages/*]' });
    await exec('git', ['init', '-q'], { cwd: here.root });
    const member = await here.create('packages/a b', ['a', '--dir', 'packages/a b', '--no-install'], PNPM);
    expect(
      ['.git', '.github', '.vscode', '.husky', 'pnpm-workspace.yaml'].filter((file) => member.exists(file)),
    ).toEqual([]);
    expect(member.read('README.md')).not.toContain('VS Code');
    expect(member.stdout).toMatch(/cd ['"]packages\/a b['"]/);
    const outsider = await here.create('b', ['b', '--no-install', '--husky'], PNPM);
    expect(['.github', '.vscode', '.husky', 'pnpm-workspace.yaml'].filter((file) => !outsider.exists(file))).toEqual(
      [],
    );
  });
});

describe('package managers', () => {
  /** Puts a program of that name first on the PATH, which notes how it was run and exits with `code`. */
  function fake(here, name, code) {
    const script = `require('fs').appendFileSync('ran', [...process.argv.slice(2), process.env.NODE_ENV].join(' ') + '\\n');`;
    here.write({
      [`bin/${name}`]: `#!/usr/bin/env node\n${script} process.exit(${code});`,
      [`bin/${name}.cmd`]: `@node "%~dp0${name}" %*`,
    });
    fs.chmodSync(here.path(`bin/${name}`), 0o755);
    return { PATH: here.path('bin') + path.delimiter + process.env.PATH };
  }

  test.each([
    ['npm/11.0.0', ['install'], 'npm ci'],
    ['pnpm/12.1.0', ['install --no-frozen-lockfile'], 'pnpm install --frozen-lockfile'],
    ['yarn/1.22.22', ['install'], 'yarn install --frozen-lockfile'],
    ['yarn/4.9.0', ['install', 'run prepare'], 'yarn install --immutable'],
    ['bun/1.3.0', ['install'], 'bun install --frozen-lockfile'],
  ])('started by %s, it installs with that and writes the workflow for it', async (agent, calls, frozen) => {
    const [name] = agent.split('/');
    const here = place();
    const env = { ...fake(here, name, 0), npm_config_user_agent: `${agent} npm/? node/v20`, NODE_ENV: 'production' };
    const lib = await here.create('lib', ['lib'], env);
    expect(lib.read('ran')).toBe(calls.map((call) => `${call} \n`).join(''));
    const { steps } = parse(lib.read('.github/workflows/ci.yml')).jobs.test;
    const commands = [frozen, ...['lint', 'test', 'build', 'check'].map((script) => `${name} run ${script}`)];
    expect(steps.slice(-5).map((step) => step.run)).toEqual(commands);
  });

  test('a failed install is an error that keeps the files', async () => {
    const here = place();
    const result = await here.run(['create', 'lib'], { ...here.env, ...fake(here, 'npm', 3) });
    expect(result.code).toBe(1);
    expect(result.stderr).toMatch(/^npm install: failed with exit code 3\.\n.*run it again in .*lib\.\n$/);
    expect(here.exists('lib/src/index.ts')).toBe(true);
  });
});

describe('refusals', () => {
  test.each([
    [['My-Lib'], /"My-Lib": is not a valid package name: it cannot contain capital letters/],
    [['http'], /core module/],
    [['../up'], /--dir "\.\.\/up"/],
    [["@a'b/c"], /scope has special characters/],
    [[''], /not a valid package name/],
    [[], /needs the name/],
    [['a', 'react'], /--template/],
    [['a', '--template', 'raect'], /Did you mean.*react/],
    [['full'], /full: is not empty/],
    [['@acme/full'], /full: is not empty/],
    [['gitconfig'], /a file is in the way/],
    [['a', '--dir', 'gitconfig/a'], /a file is in the way/],
  ])('create %j writes nothing', async (args, message) => {
    const here = place({ 'full/.env': 'mine' });
    expect(await here.fail('create', ...args, '--no-install')).toMatch(message);
    expect(here.contents('..')).toEqual({ 'lib/full/.env': 'mine', 'lib/gitconfig': '' });
  });

  test('an empty folder is taken, the current one too', async () => {
    const here = place();
    fs.mkdirSync(here.path('empty'));
    const args = [BIN, 'create', 'lib', '--dir', '.', '--no-install'];
    const { code, stdout } = await exec(process.execPath, args, { cwd: here.path('empty'), env: here.env });
    expect([code, here.exists('empty/src/index.ts'), stdout.includes('cd ')]).toEqual([0, true, false]);
  });
});

describe('where the running copy came from', () => {
  const FLAT = 'node_modules/tsx-pack';
  const STORE = 'node_modules/.pnpm/tsx-pack@x/node_modules/tsx-pack';
  const declared = (spec) => ({ 'package.json': { dependencies: { 'tsx-pack': spec } } });
  const npmLock = (resolved) => ({ 'node_modules/.package-lock.json': { packages: { [FLAT]: { resolved } } } });
  const pnpmLock = (id) => ({ 'node_modules/.pnpm/lock.yaml': `packages:\n  tsx-pack@${id}: {}\n  tslib@2.0.0: {}` });
  const git = 'git+file:///repo';

  test.each([
    ['npm, a registry', FLAT, { ...declared('^1'), ...npmLock('https://example.com/a.tgz') }, true],
    ['pnpm, a registry and a catalog', STORE, { ...declared('catalog:'), ...pnpmLock('1.2.3') }, true],
    ['yarn or bun, a registry', FLAT, declared('latest'), true],
    ['a damaged record', FLAT, { ...declared('^1'), 'node_modules/.package-lock.json': '{' }, true],
    ['npx, a tarball', FLAT, { ...declared('file:t/a.tgz'), ...npmLock('file:t/a.tgz') }, false],
    ['npm --no-save', FLAT, npmLock('file:t/a.tgz'), false],
    ['npm, an override', FLAT, { ...declared('^1'), ...npmLock('file:t/a.tgz') }, false],
    ['npm, a branch', FLAT, { ...declared(`${git}#main`), ...npmLock(`${git}#${COMMIT}`) }, false],
    ['npm, a URL', FLAT, declared('https://example.com/a.tgz'), false],
    ['pnpm, a tarball and a catalog', STORE, { ...declared('catalog:'), ...pnpmLock('file:t/a.tgz') }, false],
    ['pnpm, git', STORE, { ...declared(git), ...pnpmLock(`${git}#${COMMIT}`) }, false],
    ['yarn or bun, a bare path', FLAT, declared('t/a.tgz'), false],
    ['yarn or bun, a shorthand', FLAT, declared('owner/repo#v1'), false],
    ['a checkout', 'checkout', declared('^1'), false],
    ['a global install', FLAT, {}, false],
  ])('%s', (_, copy, files, expected) => {
    const host = project({ ...files, [`${copy}/package.json`]: { name: 'tsx-pack', version: '1.2.3' } });
    expect(isFromRegistry(host.path(copy))).toBe(expected);
  });

  test('its tarball is in the package, is committed whatever the repository ignores, and works', async () => {
    const here = place({ '.gitignore': 'vendor\n*.tgz\n' });
    await exec('git', ['init', '-q'], { cwd: here.root });
    const lib = await here.create('lib', ['lib', '--no-install']);
    expect(lib.stdout).toContain(TARBALL);
    lib.write({ 'lib-0.1.0.tgz': '', 'size-treemap.html': '', 'coverage/lcov.info': '' });
    const { stdout } = await exec('git', ['ls-files', '-o', '--exclude-standard'], { cwd: lib.root, env: here.env });
    expect(stdout.match(/^.*\.(tgz|html|info)$/gm)).toEqual([TARBALL]);

    expect(await exec('tar', ['-xzf', `lib/${TARBALL}`], { cwd: here.root })).toMatchObject({ code: 0, output: '' });
    const copy = new Fixture(here.path('package'));
    expect(copy.contents('templates')).toEqual(new Fixture(REPO).contents('templates'));
    expect(copy.list('dist')).toEqual(new Fixture(REPO).list('dist'));
    expect(JSON.parse(copy.read('package.json'))).not.toHaveProperty('scripts');
    fs.symlinkSync(path.join(REPO, 'node_modules'), copy.path('node_modules'), 'junction');
    const args = [copy.path('bin/tsx-pack.js'), 'create', 'next', '--no-install'];
    expect(await exec(process.execPath, args, { cwd: here.root, env: here.env })).toMatchObject({ code: 0 });
    expect(fs.readFileSync(here.path(`next/${TARBALL}`)).equals(fs.readFileSync(lib.path(TARBALL)))).toBe(true);
  });
});
