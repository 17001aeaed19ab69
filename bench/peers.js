// Installs what the benchmark needs from the registry, each part when it is first needed. It all stays for later runs.
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

// Outside the checkout, so that no tool finds our node_modules.
const WORK = path.join(fs.realpathSync(os.tmpdir()), 'tsx-pack-bench');

const PEERS = {
  // Every tool runs on this one.
  node: { dependencies: { node: '^24' }, allowScripts: { node: true } },
  // Its rollup-plugin-typescript2 matches no files under picomatch 2.3.2.
  'dts-cli': { dependencies: { 'dts-cli': '2.0.5', typescript: '~5.9.3' }, overrides: { 'picomatch@2': '2.3.1' } },
  // With the native compiler for declarations, which is its quickest for these sources.
  tsdown: { dependencies: { tsdown: '0.23.9', typescript: '~7.1.2' } },
  tsup: { dependencies: { tsup: '9.0.0', typescript: '~5.9.3' } },
  libraries: {
    dependencies: {
      '@tanstack/table-core': '8.21.3',
      'react-hot-toast': '2.6.0',
      '@types/react': '18.3.18',
      csstype: '3.1.3',
      goober: '2.1.16',
      react: '18.3.1',
      'react-dom': '18.3.1',
    },
  },
};

/** The node_modules of a peer. */
function modulesOf(peer) {
  const folder = path.join(WORK, peer);
  const manifest = JSON.stringify({ private: true, ...PEERS[peer] });
  const record = path.join(folder, 'node_modules/.installed-for');
  if (!fs.existsSync(record) || fs.readFileSync(record, 'utf8') !== manifest) {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, 'package.json'), manifest);
    execSync('npm install --loglevel=error', { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
    fs.writeFileSync(record, manifest);
  }
  return path.dirname(record);
}

const used = new Map();

/** A file of the peer's own package. */
function fileOf(peer, file) {
  const folder = path.join(modulesOf(peer), peer);
  used.set(peer, JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')).version);
  return path.join(folder, file);
}

const node = () => fileOf('node', process.platform === 'win32' ? 'bin/node.exe' : 'bin/node');

/** The peers that have been asked for so far, with their versions. */
const versions = () => [...used].map((pair) => pair.join(' '));

module.exports = { WORK, fileOf, modulesOf, node, versions };
