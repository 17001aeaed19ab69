// Moves published packages to tsx-pack, builds each by its own script, and holds it against its published files.
// It needs the registry, and `npm run build` first.
//   node test/corpus/run.js [--installed <folder>] [name...]
// `--installed` keeps the install and the moved packages in a folder, for the next run and to look at.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { execFile } = require('node:child_process');
const { parseArgs, promisify } = require('node:util');
const spawn = require('cross-spawn');
const { PACKAGES, SHARED } = require('./packages');

const REPO = path.resolve(__dirname, '../..');

function install(folder) {
  const versions = Object.entries(PACKAGES).map(([name, { version }]) => [name, version]);
  const wanted = { ...Object.fromEntries(versions), ...SHARED };
  const manifest = JSON.stringify({ private: true, dependencies: wanted });
  const stamp = path.join(folder, 'installed.json');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === manifest) return;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), manifest);
  const args = ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--legacy-peer-deps', '--loglevel=error'];
  if (spawn.sync('npm', args, { cwd: folder, stdio: 'inherit' }).status !== 0) throw new Error('npm install failed.');
  fs.writeFileSync(stamp, manifest);
}

/** As a dependency of the install, the checkout would have its own scripts run. */
function linkCommand(folder) {
  const command = path.join(folder, 'node_modules/.bin/tsx-pack');
  fs.rmSync(command, { force: true });
  fs.symlinkSync(path.join(REPO, 'bin/tsx-pack.js'), command);
}

/** How the minified files, or else all, have changed in gzip size. */
function growth(sizes) {
  const kept = sizes.filter(({ file, before, after }) => before && after && !file.startsWith('src/'));
  const production = kept.filter(({ file }) => file.includes('.min.'));
  const total = (key) => (production.length > 0 ? production : kept).reduce((sum, one) => sum + one[key], 0);
  const percent = (total('after') / total('before') - 1) * 100;
  return `${total('before')} to ${total('after')} B gzip (${percent < 0 ? '' : '+'}${percent.toFixed(1)}%)`;
}

async function passes(folder, name) {
  const { tools, failure, differences, sizes } = await promisify(execFile)(process.execPath, [
    path.join(__dirname, 'move.js'),
    folder,
    name,
  ]).then(
    ({ stdout }) => JSON.parse(stdout),
    (error) => ({ tools: [], failure: error.message }),
  );
  const isFine = failure === undefined && !differences.some(({ breaks, kind }) => breaks || kind === 'uncompared');
  const details =
    failure ??
    differences.map((one) => `${one.breaks ? 'breaks' : 'may break'}: ${one.where}: ${one.problem}`).join('\n');
  console.log(
    `${isFine ? 'ok    ' : 'FAILED'} ${name}@${PACKAGES[name].version} (${tools}) ${sizes ? growth(sizes) : ''}`,
  );
  if (details) console.log(details.replace(/^/gm, '         '));
  return isFine;
}

async function main() {
  const { values, positionals } = parseArgs({ options: { installed: { type: 'string' } }, allowPositionals: true });
  const unknown = positionals.find((name) => !Object.hasOwn(PACKAGES, name));
  if (unknown) throw new Error(`${unknown} is not in test/corpus/packages.js.`);
  const folder = path.resolve(values.installed ?? fs.mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-corpus-')));
  const queue = positionals.length > 0 ? positionals : Object.keys(PACKAGES);
  const results = [];
  try {
    install(folder);
    linkCommand(folder);
    const work = async () => {
      for (let name = queue.shift(); name; name = queue.shift()) results.push(await passes(folder, name));
    };
    await Promise.all(Array.from({ length: Math.min(os.availableParallelism(), 4) }, work));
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
