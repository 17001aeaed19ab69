// Compiles src/ with the native compiler, whose package has no bin. Arguments go to the compiler.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { readFileSync, readdirSync, rmSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { writePacks } = require('./pack');

const root = path.join(__dirname, '..');
const dist = path.join(root, 'dist');
const args = process.argv.slice(2);
const emits = !args.includes('--noEmit');

function compilerCommand() {
  try {
    const manifest = require.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
    return [path.join(manifest, '..', 'lib', process.platform === 'win32' ? 'tsc.exe' : 'tsc')];
  } catch {
    return [process.execPath, require.resolve('typescript/bin/tsc'), '--moduleResolution', 'node10', '--noCheck'];
  }
}

if (emits) rmSync(dist, { recursive: true, force: true });
const [command, ...leading] = compilerCommand();
const { status } = spawnSync(command, [...leading, '-p', root, ...args], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);
if (emits) {
  // The cache tells one tsx-pack from another by this, as copies from git share a version.
  const hash = createHash('sha256');
  const scripts = readdirSync(dist, { recursive: true }).filter((file) => file.endsWith('.js'));
  for (const file of scripts.sort()) hash.update(readFileSync(path.join(dist, file)));
  writeFileSync(path.join(dist, 'build-id'), hash.digest('hex'));
  writePacks(dist);

  const { configJsonSchema } = require('../dist/stages/project/options/json-schema.js');
  writeFileSync(path.join(dist, 'schema.json'), JSON.stringify(configJsonSchema(), null, 2) + '\n');
}
