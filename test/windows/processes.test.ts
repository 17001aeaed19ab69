import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../support/watching';
import { startNode, windowsProject, withCrlf } from './wine';

/** A server that starts a second one. Each notes its port, by which a test on Linux can tell that it still runs. */
const SERVER = `const server = require('net').createServer((socket) => socket.on('error', () => {}).end());
server.listen(0, '127.0.0.1', () => require('fs').appendFileSync('ports.txt', server.address().port + '\\n'));
if (!process.argv[2]) require('child_process').spawn(process.execPath, [__filename, 'child'], { stdio: 'ignore' });
`;

const answers = (port) =>
  new Promise((resolve) => {
    const socket = net
      .connect(port, '127.0.0.1', () => (socket.destroy(), resolve(true)))
      .on('error', () => resolve(false));
  });

async function stillRunning(ports) {
  for (let tries = 0; ; tries++, await sleep(100)) {
    const running = (await Promise.all(ports.map(answers))).filter(Boolean).length;
    if (running === 0 || tries === 300) return running;
  }
}

test("watch rebuilds, runs its hook commands, and ends each hook's whole tree", async () => {
  const lib = windowsProject('watched lib', {
    'package.json': { name: 'lib', version: '1.0.0' },
    'src/index.ts': `export { value } from './deep/value';\n`,
    'src/deep/value.ts': 'export const value: number = 1;\n',
    'hooks/my server.js': SERVER,
    'hooks/pid.js': `require('fs').writeFileSync('pid.txt', String(process.pid));`,
    'ports.txt': '',
  });
  const hooks = ['--onSuccess', 'node "hooks\\my server.js"', '--onFailure', 'echo broken> failure.txt'];
  const watcher = lib.start(['watch', '--format', 'esm', '--verbose', ...hooks], { NODE_OPTIONS: '-r ./hooks/pid.js' });
  const ports = () => lib.read('ports.txt').split('\n').filter(Boolean).map(Number);
  await until(() => lib.exists('pid.txt') && lib.read('pid.txt'), watcher.read);
  const pid = lib.read('pid.txt');
  await until(() => ports().length === 2, watcher.read);

  lib.write(withCrlf({ 'src/deep/value.ts': 'export const value: number = 2;\n' }));
  await until(() => ports().length === 4, watcher.read);
  expect(lib.read('dist/lib.esm.js')).toContain('value = 2');
  expect(await stillRunning(ports().slice(0, 2))).toBe(0);

  lib.write(withCrlf({ 'src/deep/value.ts': `export const value: number = '';\n` }));
  await until(() => lib.exists('failure.txt'), watcher.read);
  expect(watcher.read()).toContain('src/deep/value.ts:1:14 - error TS2322');

  lib.write(withCrlf({ 'src/deep/value.ts': 'export const value: number = 3;\n' }));
  await until(() => ports().length === 6, watcher.read);
  // On Windows this ends a process at once, with no chance to tidy up.
  await lib.print(`process.kill(${pid})`);
  await watcher.ended;
  expect(await stillRunning(ports())).toBe(0);
});

test('a build waits for an output that another program holds open', async () => {
  const lib = windowsProject('held lib', {
    'package.json': { name: 'lib', version: '1.0.0' },
    'src/index.js': 'export const value = 1;\n',
    // 0x10000000 is libuv's flag for opening a file that nobody else may touch. It lets go once a rename has failed.
    'hold.js': `const fs = require('fs');
      const held = fs.openSync('dist/lib.esm.js', 0x10000000);
      fs.writeFileSync('held.txt', '');
      const timer = setInterval(() => fs.existsSync('refused.txt') && (fs.closeSync(held), clearInterval(timer)), 10);`,
    'notice.js': `const fs = require('fs'), { renameSync } = fs;
      fs.renameSync = (...args) => { try { return renameSync(...args); } catch (error) { fs.writeFileSync('refused.txt', error.code); throw error; } };`,
  });
  await lib.build('--format', 'esm');
  const holder = startNode(lib.root, ['hold.js']);
  await until(() => lib.exists('held.txt'), holder.read);
  lib.write({ 'src/index.js': 'export const value = 2;' });
  expect(await lib.run(['build', '--format', 'esm'], { NODE_OPTIONS: '-r ./notice.js' })).toMatchObject({ code: 0 });
  expect(lib.read('refused.txt')).toMatch(/^(EBUSY|EPERM|EACCES)$/);
  expect(lib.read('dist/lib.esm.js')).toContain('value = 2');
  await holder.ended;
});
