// Edits query-core under a watcher.
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { inTurn, mapValues, median, start, treeMemory } = require('./measure');
const { heading, row, target } = require('./report');
const { setUp } = require('./tools');

async function until(child, file, text) {
  const deadline = Date.now() + 60_000;
  while (!(fs.existsSync(file) && fs.readFileSync(file, 'utf8').includes(text))) {
    if (Date.now() > deadline || child.exitCode !== null) {
      child.kill();
      throw new Error(`The watcher did not rebuild:\n${child.output}`);
    }
    await sleep(4);
  }
}

/** Starts the watcher. `edit()` saves a file, and gives the seconds until the new ESM file is there. */
async function watching(tool) {
  const { watch, cwd } = setUp(tool, 'query-core');
  const source = path.join(cwd, 'src/utils.ts');
  const text = fs.readFileSync(source, 'utf8');
  const output = (name) => path.join(cwd, `dist/query-core.${name}.js`);
  const child = start(watch, cwd);
  await until(child, output('cjs.production.min'), 'QueryClient');
  await sleep(1000);
  let count = 0;
  return {
    async edit({ rest = 300 } = {}) {
      const mark = `edit ${++count}.`;
      const began = performance.now();
      fs.writeFileSync(source, `${text}\nconsole.log('${mark}')\n`);
      await until(child, output('esm'), mark);
      const seconds = (performance.now() - began) / 1000;
      await until(child, output('cjs.production.min'), mark);
      await sleep(rest);
      return { seconds };
    },
    megabytes: () => treeMemory(child.pid),
    stop: () => (child.kill(), child.closed),
  };
}

/** The time from a save to the new ES module. The watchers run side by side, and are given an edit in turn. */
async function watch({ rounds, tools }) {
  const watchers = {};
  try {
    for (const tool of tools.filter((one) => ['default', 'rolldown', 'tsdown'].includes(one)))
      watchers[tool] = await watching(tool);
    const results = await inTurn(
      mapValues(watchers, (watcher) => watcher.edit),
      rounds * 4,
    );
    heading('watch, query-core', 'ms from save to ESM');
    for (const [tool, { seconds }] of Object.entries(results)) row(tool, (seconds * 1000).toFixed(0));
    target('watch', 'query-core', 'seconds', results.rolldown, results.tsdown);
  } finally {
    for (const watcher of Object.values(watchers)) await watcher.stop();
  }
}

/** Whether a watcher's memory grows over 200 edits. */
async function endurance({ tools }) {
  heading('watch, query-core', 'MB, first 50 of 200 edits', 'MB, last 50');
  for (const tool of tools.filter((one) => ['default', 'rolldown'].includes(one))) {
    const watcher = await watching(tool);
    const memory = [];
    try {
      while (memory.length < 200) {
        await watcher.edit({ rest: 20 });
        memory.push(watcher.megabytes());
      }
    } finally {
      await watcher.stop();
    }
    row(tool, ...[memory.slice(0, 50), memory.slice(-50)].map((some) => median(some).toFixed(0)));
  }
}

module.exports = { endurance, watch };
