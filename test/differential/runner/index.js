const { once } = require('node:events');
const path = require('node:path');
const { Worker } = require('node:worker_threads');
const { inFolder } = require('../folder');

/** Node never frees an ES module, so a thread is replaced now and then. */
const RUNS_A_THREAD = 300;
const PATIENCE = 60_000;

let thread;
let runs = 0;

async function stopThread() {
  const old = thread;
  thread = undefined;
  await old?.terminate();
}

/**
 * Runs `files` in Node as `script` says, and gives what happened. Node keeps modules by path, so a fresh folder gives
 * fresh modules: that takes milliseconds, where a fresh process would take most of a trial's time.
 */
function observe(files, script) {
  return inFolder(files, async (root) => {
    if (++runs % RUNS_A_THREAD === 0) await stopThread();
    thread ??= new Worker(path.join(__dirname, 'thread.js'), { execArgv: ['--no-warnings'] });
    thread.postMessage({ root, script });
    try {
      return (await once(thread, 'message', { signal: AbortSignal.timeout(PATIENCE) }))[0];
    } catch (error) {
      await stopThread();
      return { events: [{ id: 'load', aspect: 'error', text: `the run broke down: ${error.message}` }], names: [] };
    }
  });
}

module.exports = { observe };
