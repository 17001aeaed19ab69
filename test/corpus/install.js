// The one install that all packages of the corpus share. tsx-pack is not a part of it: the checkout runs.
const fs = require('node:fs');
const path = require('node:path');
const spawn = require('cross-spawn');
const { BEFORE, PACKAGES, SHARED } = require('./packages');

const BIN = path.resolve(__dirname, '../../bin/tsx-pack.js');

/** Does nothing in a folder that has the same packages already. */
function install(folder) {
  const versions = Object.entries(PACKAGES).map(([name, { version }]) => [name, version]);
  const compilers = Object.values(PACKAGES).flatMap(({ typescript }) =>
    typescript ? [[`typescript-${typescript}`, `npm:typescript@${typescript}`]] : [],
  );
  const dependencies = { ...Object.fromEntries([...versions, ...compilers]), ...SHARED };
  const manifest = JSON.stringify({ private: true, dependencies });
  const stamp = path.join(folder, 'installed.txt');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === BEFORE + manifest) return;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), manifest);
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  const args = ['install', `--before=${BEFORE}`, '--no-package-lock', '--ignore-scripts', '--legacy-peer-deps'];
  if (spawn.sync('npm', [...args, ...quiet], { cwd: folder, stdio: 'inherit' }).status !== 0)
    throw new Error('npm install failed.');
  fs.writeFileSync(stamp, BEFORE + manifest);
}

/** Puts the `tsx-pack` in place that the packages' scripts run. It adds `flags` to their own. */
function writeCommand(folder, flags) {
  const command = path.join(folder, 'node_modules/.bin/tsx-pack');
  const words = flags.split(/\s+/).filter(Boolean);
  const code = `process.argv.push(...${JSON.stringify(words)});\nrequire(${JSON.stringify(BIN)});\n`;
  fs.rmSync(command, { force: true });
  fs.writeFileSync(command, `#!/usr/bin/env node\n${code}`, { mode: 0o755 });
}

module.exports = { install, writeCommand };
