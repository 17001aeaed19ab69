import { TerserRunner } from '../../../dist/features/minify/terser-runner';
import { REPO, exec, project } from '../../support/project';

const COUNT_WORKERS = `
  const threads = require('node:worker_threads');
  const { Worker } = threads;
  let started = 0;
  threads.Worker = class extends Worker { constructor(...args) { super(...args); started++; } };
  if (threads.isMainThread) process.on('exit', () => console.log('workers: ' + started));`;

test('a job with many chunks starts a few workers', async () => {
  const names = Array.from({ length: 60 }, (_, n) => `m${n}`);
  const lib = project({
    ...Object.fromEntries(names.map((name) => [`src/${name}.js`, `export const C${name} = class {};`])),
    'src/index.js': names.map((name) => `export * from './${name}';`).join('\n'),
    'count.cjs': COUNT_WORKERS,
  });
  const env = { NODE_OPTIONS: '--require ./count.cjs' };
  const { stdout } = await lib.run(['build', '-f', 'cjs', '--preserveModules'], env);
  expect(stdout).toMatch(/workers: [1-4]\n/);
  expect(await lib.node(`return require('./dist').Cm59.name`, { env: { NODE_ENV: 'production' } })).toBe('Cm59');
});

test('Terser runs under flags that a worker would inherit', async () => {
  const script = `
    import { TerserRunner } from './dist/features/minify/terser-runner.js';
    console.log((await new TerserRunner().run('f( 1 + 1 )', {}, false)).code);`;
  const { output } = await exec(process.execPath, ['--input-type=module', '-e', script], { cwd: REPO });
  expect(output).toBe('f(2);\n');
});

test('code that comes to nothing, and an expression too deep for the stack of a worker', async () => {
  const runner = new TerserRunner(undefined);
  const deep = `f(${'['.repeat(5000)}a${']'.repeat(5000)});`;
  const [empty, long] = await Promise.all([
    runner.run('var unused = 1;', { toplevel: true }, false),
    runner.run(deep.replace('a', ' a '), { compress: false }, false),
  ]);
  expect(empty.code).toBe('');
  expect(long.code).toBe(deep);
});

test('a build that is given up drops the chunks that wait', async () => {
  const controller = new AbortController();
  const runner = new TerserRunner(controller.signal);
  const runs = Array.from({ length: 50 }, (_, n) => runner.run(`f( ${n} )`, {}, false));
  controller.abort();
  const finished = (await Promise.allSettled(runs)).filter(({ status }) => status === 'fulfilled');
  expect(finished.length).toBeLessThanOrEqual(5);
});
