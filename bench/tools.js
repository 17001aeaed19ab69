// Installs the peers and the Node that every tool runs on, and says how each tool builds a staged library.
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { stageLibrary } = require('./libraries');

// Outside the checkout, so that no tool finds our node_modules.
const WORK = path.join(fs.realpathSync(os.tmpdir()), 'tsx-pack-bench');
const BIN = path.join(__dirname, '../bin/tsx-pack.js');

const PEERS = {
  node: { dependencies: { node: '^24' }, allowScripts: { node: true } },
  // Its rollup-plugin-typescript2 matches no files under picomatch 2.3.2.
  'dts-cli': { dependencies: { 'dts-cli': '2.0.5', typescript: '~5.9.3' }, overrides: { 'picomatch@2': '2.3.1' } },
  // With the native compiler for declarations, which is its quickest for these sources.
  tsdown: { dependencies: { tsdown: '~0.23.9', typescript: '~7.1.2' } },
};

const installed = (peer, file) => path.join(WORK, peer, 'node_modules', file);
const NODE = installed('node', `node/bin/${process.platform === 'win32' ? 'node.exe' : 'node'}`);

function installPeers() {
  for (const [peer, manifest] of Object.entries(PEERS)) {
    fs.mkdirSync(path.join(WORK, peer), { recursive: true });
    fs.writeFileSync(path.join(WORK, peer, 'package.json'), JSON.stringify({ private: true, ...manifest }));
    execSync('npm install --loglevel=error', { cwd: path.join(WORK, peer), stdio: ['ignore', 'ignore', 'inherit'] });
  }
}

function versionOf(peer) {
  return JSON.parse(fs.readFileSync(installed(peer, `${peer}/package.json`), 'utf8')).version;
}

function tsdownConfig(name, entry) {
  const common = { sourcemap: true, target: 'es2020', platform: 'neutral', clean: false, hash: false, dts: false };
  const output = (file, rest) => ({ ...common, entry: { [`${name}.${file}`]: entry }, ...rest });
  const commonjs = (env) => ({
    format: 'cjs',
    define: { 'process.env.NODE_ENV': JSON.stringify(env), __DEV__: String(env !== 'production') },
  });
  const configs = [
    output('esm', { format: 'esm', dts: true }),
    output('cjs.development', commonjs('development')),
    output('cjs.production.min', { ...commonjs('production'), minify: true }),
  ];
  return `export default ${JSON.stringify(configs)}.map((one) => ({ ...one, outExtensions: () => ({ js: '.js' }) }));`;
}

/** A fresh copy of a library, and the arguments to Node with which `tool` builds and watches it. */
function setUp(tool, name, flags = []) {
  const cwd = path.join(WORK, tool, [name, ...flags].join('').replace(/\W+/g, '-'));
  fs.rmSync(cwd, { recursive: true, force: true });
  const { entry } = stageLibrary(name, cwd);
  if (tool === 'tsx-pack') return { cwd, build: [BIN, 'build', ...flags], watch: [BIN, 'watch', ...flags] };
  if (tool === 'dts-cli') {
    // The browsers of ES2020, for the same syntax level as the others.
    fs.writeFileSync(path.join(cwd, '.browserslistrc'), 'chrome 80\nsafari 13.1\n');
    return { cwd, build: [installed(tool, 'dts-cli/dist/index.js'), 'build', '--entry', `./${entry}`] };
  }
  fs.writeFileSync(path.join(cwd, 'tsdown.config.mjs'), tsdownConfig(name, entry));
  const bin = installed(tool, 'tsdown/dist/run.mjs');
  return { cwd, build: [bin], watch: [bin, '--watch'] };
}

module.exports = { BIN, NODE, WORK, installPeers, setUp, versionOf };
