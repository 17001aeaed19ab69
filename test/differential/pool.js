const { fork } = require('node:child_process');
const path = require('node:path');

/** Builds make much short-lived garbage, and the cores are all taken already. */
const V8_FLAGS = ['--max-semi-space-size=64', '--min-semi-space-size=64', '--single-threaded-gc'];
/** The compilers and bundlers keep a little of each project, so a worker is replaced now and then. */
const TASKS_A_WORKER = 350;

/** Long-lived processes, so that TypeScript, Rollup and Babel load once and run warm. */
function createPool(size) {
  const workers = [];

  function ask(slot, message) {
    const worker = (workers[slot] ??= fork(path.join(__dirname, 'worker.js'), { execArgv: V8_FLAGS }));
    return new Promise((resolve, reject) => {
      const died = (code) =>
        reject(new Error(`A worker ended with code ${code}, on ${JSON.stringify(message).slice(0, 200)}`));
      worker.once('exit', died).once('message', (result) => {
        worker.off('exit', died);
        resolve(result);
      });
      worker.send(message);
    });
  }

  function retire(slot) {
    if (workers[slot]?.connected) workers[slot].disconnect();
    workers[slot] = undefined;
  }

  return {
    /** Runs a task of worker.js on each input, and gives the results in order. */
    async map(task, inputs, onResult) {
      const results = [];
      let next = 0;
      const work = async (_, slot) => {
        let asked = 0;
        while (next < inputs.length) {
          const at = next++;
          results[at] = await ask(slot, { task, input: inputs[at] });
          if (++asked % TASKS_A_WORKER === 0) retire(slot);
          onResult?.(results[at], at);
        }
      };
      await Promise.all(Array.from({ length: size }, work));
      return results;
    },
    close() {
      workers.forEach((_, slot) => retire(slot));
    },
  };
}

module.exports = { createPool };
