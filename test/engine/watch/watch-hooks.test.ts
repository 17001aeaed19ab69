import fs from 'node:fs';
import { project } from '../../support/project';
import { isRunning, start, stopWatchers, until } from '../../support/watching';

afterEach(stopWatchers);

/** A hook that starts a child in a session of its own, and logs which earlier processes it found alive. */
const SERVER = `const fs = require('fs');
  const [name, stubborn] = process.argv.slice(2);
  if (stubborn) process.on('SIGTERM', () => {});
  const child = require('child_process').spawn(process.execPath, ['-e', 'setTimeout(() => {}, 1e5)'], { detached: true, stdio: 'ignore' });
  const earlier = fs.readFileSync('hooks.log', 'utf8').split('\\n').filter(Boolean).map(JSON.parse);
  const isAlive = (pid) => {
    try { return process.kill(pid, 0) && !(process.platform === 'linux' && /\\) Z /.test(fs.readFileSync('/proc/' + pid + '/stat', 'utf8'))); }
    catch { return false; }
  };
  const alive = earlier.filter(({ name, pids }) => name !== 'first' && pids.some(isAlive)).map(({ name }) => name);
  fs.appendFileSync('hooks.log', JSON.stringify({ name, alive, pids: [process.pid, child.pid] }) + '\\n');
  setTimeout(() => {}, 1e5);`;

const serving = () => project({ 'src/index.js': 'export const value = 1;', 'server.js': SERVER, 'hooks.log': '' });
const logOf = (lib) => lib.read('hooks.log').split('\n').filter(Boolean).map(JSON.parse);

test("each hook's whole process tree stops before the next starts, and on Ctrl-C", async () => {
  const lib = serving();
  const watcher = start(lib, [
    ...['watch', '--format', 'esm', '--onFirstSuccess', 'node server.js first'],
    ...['--onSuccess', 'node server.js success && echo never', '--on-failure', 'node server.js failure stubborn'],
  ]);
  const logged = (count) => () => logOf(lib).length === count;
  await watcher.after(() => {}, 'success', logged(2));
  await watcher.after(() => lib.write({ 'src/index.js': 'export const value = ;' }), 'failure', logged(3));
  await watcher.after(() => lib.write({ 'src/index.js': 'export const value = 2;' }), 'success', logged(4));

  const log = logOf(lib);
  expect(log.slice(2)).toMatchObject([
    { name: 'failure', alive: [] },
    { name: 'success', alive: [] },
  ]);
  expect(log.find(({ name }) => name === 'first').pids.map(isRunning)).toEqual([true, true]);
  expect(await watcher.stop('SIGINT')).toEqual({ code: 130, signal: null });
  expect(log.flatMap(({ pids }) => pids).filter(isRunning)).toEqual([]);
  expect(watcher.stdout).not.toContain('never');
  expect(watcher.stderr).not.toContain('onSuccess');
});

test('a hook does not outlive a watcher that is killed outright', async () => {
  const lib = project({
    'src/index.js': 'export const value = 1;',
    'server.js': `require('fs').writeFileSync('pid', String(process.pid)); setTimeout(() => {}, 1e6);`,
  });
  const watcher = start(lib, ['watch', '--format', 'esm', '--onSuccess', 'node server.js']);
  await watcher.until(() => lib.exists('pid') && lib.read('pid'));
  await watcher.stop('SIGKILL');
  await until(() => !isRunning(lib.read('pid')));
  expect(isRunning(lib.read('pid'))).toBe(false);
});

test('SIGTERM in the middle of a build leaves no process and no file', async () => {
  const lib = project({
    'src/index.ts': 'export const value = 1;',
    'spy.js': `const children = require('child_process'), { spawn } = children;
      children.spawn = (...args) => { const child = spawn(...args); console.log('child ' + child.pid); return child; };`,
  });
  const before = fs.readdirSync(lib.root);
  const watcher = start(lib, ['watch'], { NODE_OPTIONS: '--require ./spy.js' });
  await watcher.until(() => /child \d+/.test(watcher.stdout));
  expect(await watcher.stop('SIGTERM')).toEqual({ code: 143, signal: null });
  await until(() => !isRunning(/child (\d+)/.exec(watcher.stdout)[1]));
  expect(fs.readdirSync(lib.root).filter((name) => name !== 'dist')).toEqual(before);
  expect(watcher.stderr).toBe('');
});

test('a function gets the outcome and a signal, and a failing hook or a stray error ends nothing', async () => {
  const lib = project({
    'src/index.js': 'export const value = 1;',
    'tsx-pack.config.js': `let count = 0;
      exports.onSuccess = ({ files }, { signal }) => {
        const round = ++count;
        console.log('run ' + round + ' ' + files[0].path);
        signal.onabort = () => console.log('stop ' + round);
        Promise.reject(new Error('stray'));
      };
      exports.onFirstSuccess = 'exit 3';`,
  });
  const watcher = start(lib, ['watch', '--format', 'esm', '--silent']);
  await watcher.until(() => watcher.stderr.includes('onFirstSuccess: the command exited with code 3: exit 3'));
  lib.write({ 'src/index.js': 'export const value = 2;' });
  await watcher.until(() => watcher.stdout.includes('run 2'));
  await watcher.stop();
  expect(watcher.stdout).toBe('run 1 dist/lib.esm.js\nstop 1\nrun 2 dist/lib.esm.js\nstop 2\n');
  expect(watcher.stderr).toContain('stray');
});

test("build runs onSuccess to its end, with the project's binaries, and fails with it", async () => {
  const lib = project({
    'package.json': { 'tsx-pack': { format: 'esm', onSuccess: 'count' } },
    'src/index.js': 'export const value = 1;',
    'node_modules/.bin/count': `#!/bin/sh\nls dist >> runs.log`,
  });
  fs.chmodSync(lib.path('node_modules/.bin/count'), 0o755);
  await lib.build();
  await lib.build();
  expect(lib.read('runs.log')).toBe('lib.esm.js\nlib.esm.js.map\n'.repeat(2));
  expect(await lib.fail('build', '--onSuccess', 'exit 2')).toContain('onSuccess: the command exited with code 2');
});
