import fs from 'node:fs';
import path from 'node:path';
import { inBrowser } from '../support/browser';
import { Fixture, REPO, project } from '../support/project';
import { mockRegistry } from '../support/registry';
import { PATIENCE, attempt, modernYarn, sh, start, tarball } from './support';

jest.setTimeout(PATIENCE);

/** Runs `create` through a package manager's one-off runner, in an empty folder. */
async function create(runner, ...args) {
  const here = project();
  here.remove('package.json');
  await sh(here.root, ...runner, 'create', '@acme/fresh', ...args);
  return new Fixture(here.path('fresh'));
}

const VENDORED = /^file:vendor\/tsx-pack-[^/]+\.tgz$/;
const WARNING = /^warning |\d+:\d+\s+warning/m;
const COMPILER = `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`;
const FIRST_ADDITIONS = {
  'src/box.module.css': '.box {\n  color: red;\n}\n',
  'src/box.ts': `import classes from './box.module.css';\n\nexport const boxClass = (): string => classes.box;\n`,
  'src/cli.ts': `import { basename } from 'node:path';\n\nconsole.log(basename(process.argv[2] ?? ''));\n`,
  'test/box.test.ts': `import { boxClass } from '../src/box';\n\ntest('has a class', () => expect(boxClass()).toMatch(/^box/));\n`,
};

const npx = () => ['npx', '--yes', '--package', tarball(), 'tsx-pack'];
const dependency = (lib) => JSON.parse(lib.read('package.json')).devDependencies['tsx-pack'];

async function passesItsScripts(lib, manager) {
  // The install has built it, through `prepare`.
  const names = `return [Object.keys(require('@acme/fresh')), Object.keys(await import('@acme/fresh'))];`;
  const [required, imported] = await lib.node(names);
  expect(required).toHaveLength(1);
  expect(imported).toEqual(required);

  const outputs = {};
  for (const script of ['build', 'test', 'lint', 'check']) {
    outputs[script] = (await sh(lib.root, manager, 'run', script)).output;
    expect(outputs[script]).not.toMatch(WARNING);
  }
  expect(outputs.build).toContain('native');
  expect(outputs.test).toMatch(/Tests:\s+1 passed/);
}

/** Does what the next person and the workflow do: installs a clone from its lock file, which names no path outside. */
async function installsFromClone(lib, manager, ...args) {
  await sh(lib.root, 'git', 'add', '.');
  await sh(lib.root, 'git', 'commit', '--no-verify', '--allow-empty', '-m', 'Share');
  const clone = new Fixture(project().path('clone'));
  await sh(lib.root, 'git', 'clone', '.', clone.root);
  // The temporary folders of the first tarball and of the first copy.
  for (const file of clone.list('.').filter((one) => /^(package\.json|[^/]*lock[^/]*)$/.test(one))) {
    expect(clone.read(file).match(/.*tsx-pack-(installed|test)-.*/g)).toBeNull();
  }
  await sh(clone.root, manager, ...args);
  await sh(clone.root, manager, 'run', 'build');
  // Each manager reads ignore files in its own way.
  await sh(clone.root, manager, 'pack');
  const packed = fs.readdirSync(clone.root).find((file) => file.endsWith('.tgz'));
  expect((await sh(clone.root, 'tar', '-tzf', packed)).stdout).not.toContain('vendor');
  expect(await clone.node(`return Object.keys(require('@acme/fresh'));`)).toHaveLength(1);
}

async function countsClicks(button) {
  expect(await button.textContent()).toBe('Likes: 0');
  await button.click();
  await button.filter({ hasText: 'Likes: 1' }).waitFor();
}

/** With SCREENSHOTS set to a folder, keeps a picture of the page there. */
async function photograph(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
}

describe.each(['basic', 'react', 'react-with-storybook'])('the %s template, created with npx', (template) => {
  let lib;
  beforeAll(async () => {
    lib = await create(npx(), '--template', template);
  });

  test('depends on its own tarball of tsx-pack, and builds, tests, lints and checks clean', async () => {
    expect(dependency(lib)).toMatch(VENDORED);
    await passesItsScripts(lib, 'npm');
  });

  test('passes publint and attw', async () => {
    await sh(lib.root, 'npm', 'pack', '--pack-destination', '..');
    expect((await sh(lib.root, 'publint', '--strict', '../acme-fresh-0.1.0.tgz')).output).toContain('All good');
    expect((await sh(lib.root, 'attw', '../acme-fresh-0.1.0.tgz')).output).toContain('No problems found');
  });

  test('has no type error in any file, and every file is formatted', async () => {
    await sh(lib.root, lib.path(COMPILER), '-p', '.');
    await sh(lib.root, path.join(REPO, 'node_modules/.bin/prettier'), '--check', '.');
  });

  test('takes a first CSS module, subpath and bin with no edit beyond package.json, and git sees no report', async () => {
    // A copy that shares the install, so that the other tests keep the template as it is.
    const grown = new Fixture(lib.path('../grown'));
    fs.cpSync(lib.root, grown.root, { recursive: true, filter: (file) => path.basename(file) !== 'node_modules' });
    fs.symlinkSync(lib.path('node_modules'), grown.path('node_modules'), 'junction');
    const pkg = JSON.parse(lib.read('package.json'));
    const exports = {
      ...pkg.exports,
      './box': { import: './dist/box.js', require: './dist/box.cjs' },
      './style.css': './dist/style.css',
    };
    grown.write({
      ...FIRST_ADDITIONS,
      'package.json': { ...pkg, sideEffects: ['*.css'], exports, bin: { fresh: 'dist/cli.js' } },
    });
    await sh(grown.root, 'git', 'add', '.');

    for (const script of [
      ['build'],
      ['test', '--', '--coverage'],
      ['lint'],
      ['check', '--', '--strict'],
      ['size', '--', '--html'],
    ]) {
      expect((await sh(grown.root, 'npm', 'run', ...script)).output).not.toMatch(WARNING);
    }
    await sh(grown.root, lib.path(COMPILER), '-p', '.');
    const both = `return [require('@acme/fresh/box').boxClass(), (await import('@acme/fresh/box')).boxClass()];`;
    const [required, imported] = await grown.node(both);
    expect(imported).toBe(required);
    expect(grown.read('dist/style.css')).toContain(`.${required}{`);
    expect((await sh(grown.root, grown.path('dist/cli.js'), 'a/b.txt')).stdout).toBe('b.txt\n');
    expect(['coverage', 'size-treemap.html'].filter((report) => !grown.exists(report))).toEqual([]);
    expect((await sh(grown.root, 'git', 'ls-files', '--others', '--exclude-standard')).stdout).toBe('');
  });

  if (template === 'basic') {
    test('publishes only what passes the check', async () => {
      // The check looks for an earlier release, which this registry does not have.
      const publish = async () => {
        const registry = await mockRegistry();
        return attempt(lib.root, 'npm', 'publish', '--dry-run', '--registry', registry.url).finally(registry.close);
      };
      expect(await publish()).toMatchObject({
        code: 0,
        output: expect.stringContaining('dist/index.cjs'),
      });
      const source = lib.read('src/index.ts');
      lib.write({ 'src/index.ts': `${source}throw new Error('broken on load');\n` });
      const refused = await publish();
      lib.write({ 'src/index.ts': source });
      expect(refused).toMatchObject({ code: 1, output: expect.stringContaining('broken on load') });
    });

    test('installs and builds in a fresh clone', () => installsFromClone(lib, 'npm', 'ci'));

    test('commits only what lints, and nothing that was built or installed', async () => {
      await sh(lib.root, 'git', 'add', '.');
      await sh(lib.root, 'git', 'commit', '--allow-empty', '-m', 'Start');
      const { stdout } = await sh(lib.root, 'git', 'ls-files');
      expect(stdout).toContain('.github/workflows/ci.yml');
      expect(stdout).not.toMatch(/^(dist|node_modules|\.husky\/_)/m);
      lib.write({ 'src/index.ts': 'export   const a = 1\n' });
      const refused = await attempt(lib.root, 'git', 'commit', '-am', 'Break');
      expect(refused).toMatchObject({ code: 1, output: expect.stringContaining('prettier') });
    });
  }

  if (template === 'react') {
    test('its playground works in Chromium, built and served', async () => {
      await sh(lib.root, 'npm', 'run', 'playground:build');
      const args = [lib.path('node_modules/vite/bin/vite.js'), 'playground', '--host', '127.0.0.1'];
      const vite = start(lib.root, process.execPath, ...args);
      try {
        const [served] = await vite.until(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(vite.output));
        await inBrowser(lib.path('playground/dist'), async (page, built) => {
          for (const address of [built, served]) {
            await page.goto(address);
            await countsClicks(page.getByRole('button'));
          }
          await photograph(page, 'playground');
        });
      } finally {
        await vite.stop();
      }
    });
  }

  if (template === 'react-with-storybook') {
    test('its built Storybook works in Chromium', async () => {
      await sh(lib.root, 'npm', 'run', 'storybook:build');
      await inBrowser(lib.path('storybook-static'), async (page, origin) => {
        await page.goto(`${origin}/?path=/story/counter--default`);
        await countsClicks(page.frameLocator('#storybook-preview-iframe').locator('#storybook-root button'));
        await page.getByText('In Tens').waitFor();
        await photograph(page, 'storybook');
      });
    });
  }
});

describe('other package managers', () => {
  const lockFiles = (lib) => fs.readdirSync(lib.root).filter((file) => /\block\b/.test(file));

  test('pnpm dlx', async () => {
    const runner = ['pnpm', 'dlx', '--allow-build=!@parcel/watcher', tarball()];
    const lib = await create(runner, '--template', 'react-with-storybook');
    expect(lockFiles(lib)).toEqual(['pnpm-lock.yaml']);
    expect(dependency(lib)).toMatch(VENDORED);
    await passesItsScripts(lib, 'pnpm');
    await sh(lib.root, 'pnpm', 'run', 'playground:build');
    await installsFromClone(lib, 'pnpm', 'install', '--frozen-lockfile');
  });

  test('bunx', async () => {
    const lib = await create(['bunx', '--package', tarball(), 'tsx-pack']);
    expect(lockFiles(lib)).toEqual(['bun.lock']);
    expect(dependency(lib)).toMatch(VENDORED);
    await passesItsScripts(lib, 'bun');
  });

  test('Yarn 1', async () => {
    const host = project();
    await sh(host.root, 'yarn', 'add', tarball());
    await sh(host.root, 'yarn', 'tsx-pack', 'create', '@acme/fresh', '--dir', '../fresh');
    const lib = new Fixture(host.path('../fresh'));
    expect(lockFiles(lib)).toEqual(['yarn.lock']);
    await passesItsScripts(lib, 'yarn');
    await installsFromClone(lib, 'yarn', 'install', '--frozen-lockfile');
  });

  test('yarn dlx', async () => {
    const lib = await create([modernYarn(), 'dlx', '--package', `tsx-pack@${tarball()}`, 'tsx-pack']);
    expect(lockFiles(lib)).toEqual(['yarn.lock']);
    expect(dependency(lib)).toMatch(VENDORED);
    await passesItsScripts(lib, modernYarn());
    await installsFromClone(lib, modernYarn(), 'install', '--immutable');
  });
});
