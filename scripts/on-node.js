// node scripts/on-node.js <version> <command...>: runs a command with that Node, from the registry, first on the PATH.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const spawn = require('cross-spawn');

const [version, command, ...args] = process.argv.slice(2);
const name = `node-${process.platform.replace('win32', 'win')}-${process.arch}`;
const folder = path.join(os.tmpdir(), `tsx-pack-node-${version}`);
const bin = path.join(folder, 'node_modules', name, 'bin');

function run(program, words, options) {
  const { status, error } = spawn.sync(program, words, { stdio: 'inherit', ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

fs.mkdirSync(folder, { recursive: true });
fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ dependencies: { [name]: version } }));
run('npm', ['install', '--ignore-scripts', '--loglevel=error'], { cwd: folder });
const env = { ...process.env, PATH: bin + path.delimiter + process.env.PATH };
run('node', ['--version'], { env });
run(command, args, { env });
