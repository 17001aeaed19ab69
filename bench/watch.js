// Edits query-core under a watcher.
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { start, treeMemory } = require('./measure');

async function until(child, file, text) {
  const deadline = Date.now() + 60_000;
  while (!(fs.existsSync(file) && fs.readFileSync(file, 'utf8').includes(text))) {
    if (Date.now() > deadline || child.exitCode !== null)
      throw new Error(`The watcher did not rebuild:\n${child.output}`);
    await sleep(4);
  }
}

/** Starts the watcher. `edit()` saves a file, and gives the seconds until the new ESM file is there. */
async function watching({ watch, cwd }) {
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

module.exports = { watching };
