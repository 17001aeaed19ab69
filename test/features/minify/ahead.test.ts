import { project } from '../../support/project';

const LIST_TASKS = `
  const threads = require('node:worker_threads');
  const workers = [];
  threads.Worker = class extends threads.Worker {
    tasks = [];
    constructor(...args) { super(...args); workers.push(this.tasks); }
    postMessage(task) { this.tasks.push(task.code.includes('exports')); super.postMessage(task); }
  };
  if (threads.isMainThread) process.on('exit', () => console.log('tasks: ' + JSON.stringify(workers)));`;

test('the worker that Terser starts ahead is the one that gets the chunk', async () => {
  const lib = project({ 'src/index.js': 'export const twice = (n) => n * 2;', 'list.cjs': LIST_TASKS });
  const { stdout } = await lib.run(['build', '-f', 'cjs'], { NODE_OPTIONS: '--require ./list.cjs' });
  expect(stdout).toContain('tasks: [[false,true]]');
  expect(await lib.node(`return require('./dist').twice(2)`, { env: { NODE_ENV: 'production' } })).toBe(4);
});
