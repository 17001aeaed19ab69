import fs from 'node:fs';
import { project } from '../../support/project';
import { start, stopWatchers } from '../../support/watching';

afterEach(stopWatchers);

const TSCONFIG = { compilerOptions: { lib: ['es2020'], types: [], skipLibCheck: true } };
const BUILD = ['build', '--format', 'cjs', '--no-cache', '--minifier', 'oxc'];
const sources = (value) => ({
  'src/index.ts': `export const load = () => import('./part').then(({ value }) => value + ${value});`,
  'src/part.ts': `export const value = ${value};`,
});

/** Preloaded into a build. FAULT is a Node function, the number of the call, and a signal or an error code. */
const INJECT = `const [id, method, count, what] = process.env.FAULT.split(' ');
  const owner = require(id), real = owner[method];
  let calls = 0;
  owner[method] = function (...args) {
    if (++calls !== Number(count)) return real.apply(this, args);
    if (what === 'crash') {
      const child = real.apply(this, args);
      child.stdout.once('data', () => child.kill('SIGKILL'));
      return child;
    }
    if (method === 'writeFileSync') real(args[0], 'half');
    if (what.startsWith('E')) throw Object.assign(new Error(what), { code: what });
    process.kill(process.pid, what);
    return real.apply(this, args);
  };`;
const fault = (FAULT) => ({ FAULT, NODE_OPTIONS: '--require ./inject.js' });

describe('after one good build', () => {
  let lib, good, names;
  const loaded = () =>
    Promise.all(
      ['development', 'production'].map((NODE_ENV) =>
        lib.node(`return require('./dist').load();`, { env: { NODE_ENV } }),
      ),
    );
  beforeAll(async () => {
    lib = project({ 'tsconfig.json': TSCONFIG, 'inject.js': INJECT, ...sources(1) });
    await lib.run(BUILD);
    good = lib.contents('dist');
    names = fs.readdirSync(lib.root);
    lib.write(sources(2));
  });
  beforeEach(() => {
    lib.remove('dist');
    lib.write(Object.fromEntries(Object.entries(good).map(([file, text]) => [`dist/${file}`, text])));
  });

  test.each([
    ['SIGKILL while compiling', 'child_process spawn 1 SIGKILL'],
    ['Ctrl-C while compiling', 'child_process spawn 1 SIGINT'],
    ['SIGKILL while writing a file', 'fs writeFileSync 3 SIGKILL'],
  ])('%s changes nothing', async (_, what) => {
    expect(await lib.run(BUILD, fault(what))).toMatchObject({ signal: what.split(' ')[3] });
    expect(lib.contents('dist')).toEqual(good);
  });

  test.each([
    ['a full disk', 'fs writeFileSync 4 ENOSPC', /^dist\/.*: cannot be written: the disk is full/],
    ['an unwritable output', 'fs renameSync 7 EACCES', /^dist\/.*: cannot be written: permission was denied/],
    ['a crashed compiler', 'child_process spawn 1 crash', /^TypeScript: the native compiler stopped: SIGKILL/],
  ])('%s is explained, and changes nothing', async (_, what, message) => {
    expect(await lib.run(BUILD, fault(what))).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    expect(lib.contents('dist')).toEqual(good);
  });

  test('SIGKILL between renames leaves entries that work, and the next build tidies up', async () => {
    for (const count of [5, 8]) {
      expect(await lib.run(BUILD, fault(`fs renameSync ${count} SIGKILL`))).toMatchObject({ signal: 'SIGKILL' });
      for (const value of await loaded()) expect([2, 4]).toContain(value);
      lib.write(Object.fromEntries(Object.entries(good).map(([file, text]) => [`dist/${file}`, text])));
      for (const file of lib.list()) if (!(file in good)) lib.remove(`dist/${file}`);
    }
    expect(await lib.run(BUILD)).toMatchObject({ code: 0 });
    expect(await loaded()).toEqual([4, 4]);
    expect(fs.readdirSync(lib.root)).toEqual(names);
  });

  test('Ctrl-C between renames takes effect once they are done, and leaves no temporary file', async () => {
    expect(await lib.run(BUILD, fault('fs renameSync 2 SIGINT'))).toMatchObject({ signal: 'SIGINT' });
    expect(await loaded()).toEqual([4, 4]);
    expect(fs.readdirSync(lib.root)).toEqual(names);
  });

  test('a watcher recovers from a crashed compiler', async () => {
    const watcher = start(lib, ['watch', ...BUILD.slice(1)], fault('child_process spawn 1 crash'));
    await watcher.first('failure');
    await watcher.after(() => lib.write(sources(2)));
    expect(await loaded()).toEqual([4, 4]);
  });
});

test('with no native compiler for the platform, classic takes over and says so', async () => {
  const lib = project({
    'tsconfig.json': TSCONFIG,
    ...sources(1),
    'hide.js': `const fs = require('fs'), { statSync } = fs;
      fs.statSync = (file, ...rest) => statSync(String(file).replace(/@typescript([\\\\/]typescript-)/, '@absent$1'), ...rest);`,
  });
  const { code, stdout } = await lib.run(['build', '--format', 'esm'], { NODE_OPTIONS: '--require ./hide.js' });
  expect(stdout).toMatch(/classic compiler[^]*no native compiler is installed for/);
  expect(code).toBe(0);
  expect(await lib.node(`return (await import('./dist/lib.esm.js')).load();`)).toBe(2);
});

describe('two builds at once', () => {
  /** Each build stops after it has read its inputs, until its gate opens. */
  const gated = () =>
    project({
      'src/a.js': `import invariant from 'tiny-invariant'; export const f = (x) => { invariant(x, 'From a'); };`,
      'src/b.js': `import invariant from 'tiny-invariant'; export const f = (x) => { invariant(x, 'From b'); };`,
      'tsx-pack.config.js': `const generateBundle = async () => {
          console.log('at the gate');
          while (!require('fs').existsSync(process.env.GATE)) await require('timers/promises').setTimeout(10);
        };
        exports.rollup = (config) => ({ ...config, plugins: [...config.plugins, { name: 'gate', generateBundle }] });`,
    }).link('tiny-invariant');
  const race = async (lib) => {
    const build = (name, GATE) => start(lib, ['build', `src/${name}.js`, '-f', 'esm', '--extractErrors'], { GATE });
    const first = build('a', 'open');
    await first.until(() => first.stdout.includes('at the gate'));
    const second = build('b', 'package.json');
    await second.until(() => /waiting for another build/i.test(second.stdout));
    return [first, second];
  };

  test("take turns, and keep each other's additions to stored files", async () => {
    const lib = gated();
    const builds = await race(lib);
    lib.write({ open: '' });
    expect(await Promise.all(builds.map(({ ended }) => ended))).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(JSON.parse(lib.read('errors/codes.json'))).toEqual({ 0: 'From a', 1: 'From b' });
  });

  test('go on when the holder of the lock is killed', async () => {
    const lib = gated();
    const [first, second] = await race(lib);
    await first.stop('SIGKILL');
    expect(await second.ended).toMatchObject({ code: 0 });
    expect(JSON.parse(lib.read('errors/codes.json'))).toEqual({ 0: 'From b' });
  });
});
