// Moves published packages to tsx-pack, builds each by its own script, and holds it against its published files.
// It needs the registry, and `npm run build` first.
//   node test/corpus/run.js [--installed <folder>] [--jobs <count>] [--flags="--minifier oxc"] [name...]
// `--installed` keeps the install and the moved packages in a folder, for the next run and to look at.
// `--flags` are added to each `tsx-pack build` that a package's scripts run.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { execFile } = require('node:child_process');
const { parseArgs, promisify } = require('node:util');
const { install, writeCommand } = require('./install');
const { PACKAGES } = require('./packages');
const { judgeSizes } = require('./sizes');

const OPTIONS = {
  installed: { type: 'string' },
  jobs: { type: 'string', default: String(Math.min(os.availableParallelism(), 4)) },
  flags: { type: 'string', default: '' },
};

/** In a process of its own, so that a crash fails one package only. */
async function move(folder, name) {
  try {
    const { stdout } = await promisify(execFile)(process.execPath, [path.join(__dirname, 'move.js'), folder, name]);
    return JSON.parse(stdout);
  } catch (error) {
    return { tools: [], failure: error.message };
  }
}

async function passes(folder, name) {
  const { tools, failure, differences = [], sizes = [] } = await move(folder, name);
  const { summary, excesses } = judgeSizes(sizes);
  const isBroken = failure !== undefined || differences.some(({ breaks, kind }) => breaks || kind === 'uncompared');
  const isFine = !isBroken && excesses.length === 0;
  const details = [
    ...(failure === undefined ? [] : [failure]),
    ...differences.map((one) => `${one.breaks ? 'breaks' : 'may break'}: ${one.where}: ${one.problem}`),
    ...excesses,
  ];
  console.log(`${isFine ? 'ok    ' : 'FAILED'} ${name}@${PACKAGES[name].version} (${tools}) ${summary}`);
  if (details.length > 0) console.log(details.join('\n').replace(/^/gm, '         '));
  return isFine;
}

async function main() {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const unknown = positionals.find((name) => !Object.hasOwn(PACKAGES, name));
  if (unknown) throw new Error(`${unknown} is not in test/corpus/packages.js.`);
  if (!/^[1-9]\d*$/.test(values.jobs)) throw new Error('--jobs takes a whole number from 1 on.');
  const folder = path.resolve(values.installed ?? fs.mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-corpus-')));
  const queue = positionals.length > 0 ? positionals : Object.keys(PACKAGES);
  const results = [];
  try {
    install(folder);
    writeCommand(folder, values.flags);
    const work = async () => {
      for (let name = queue.shift(); name; name = queue.shift()) results.push(await passes(folder, name));
    };
    await Promise.all(Array.from({ length: Number(values.jobs) }, work));
  } finally {
    if (!values.installed) fs.rmSync(folder, { recursive: true, force: true });
  }
  const failed = results.filter((one) => !one).length;
  console.log(`${results.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
