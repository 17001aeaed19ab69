// Holds our declarations against `tsc`'s on published packages that ship their sources. It needs the registry.
//   node test/differential-types/real-packages.js [--compiler native] [--installed <folder>] [name...]
// `--installed` keeps the packages in a folder, for the next run.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const spawn = require('cross-spawn');
const { Comparison, manifestFor, write } = require('./compare');

/** `entry` lies in the package's `src`, and `options` are those that its own tsconfig sets otherwise. */
const PACKAGES = {
  zod: { version: '3.25.76', entry: 'v4/classic/index.ts' },
  '@tanstack/query-core': { version: '5.90.2' },
  '@tanstack/table-core': { version: '8.21.3' },
  '@tanstack/form-core': { version: '1.19.0' },
  '@trpc/server': { version: '11.4.3', options: { lib: ['es2022', 'dom', 'dom.iterable', 'esnext.disposable'] } },
  immer: { version: '10.1.1', entry: 'immer.ts' },
  mobx: {
    version: '6.13.7',
    entry: 'mobx.ts',
    options: { noImplicitAny: false, noImplicitThis: false, useUnknownInCatchVariables: false, lib: ['esnext', 'dom'] },
  },
  redux: { version: '5.0.1' },
  reselect: { version: '5.1.1' },
  rxjs: { version: '7.8.2', options: { strictBindCallApply: false } },
};
const OTHERS = { '@tanstack/store': '0.7.7' };

const COMPILER_OPTIONS = {
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  lib: ['es2022', 'dom', 'dom.iterable'],
  types: [],
  strict: true,
};
/** What these sources take from Node's types and from their own build tools. */
const GLOBALS = 'declare const process: any;\ndeclare const global: any;\n';

function install(folder) {
  const versions = Object.entries(PACKAGES).map(([name, { version }]) => [name, version]);
  write(folder, { 'package.json': { private: true, dependencies: { ...Object.fromEntries(versions), ...OTHERS } } });
  const args = ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--legacy-peer-deps'];
  if (spawn.sync('npm', args, { cwd: folder, stdio: 'inherit' }).status !== 0) throw new Error('npm install failed.');
}

function prepare(installed, name) {
  const { entry = 'index.ts', options } = PACKAGES[name];
  const source = path.join(installed, 'node_modules', name);
  const folder = path.join(installed, name.replace(/\W/g, '_'));
  const library = path.join(folder, 'library');
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(path.join(source, 'src'), path.join(library, 'src'), { recursive: true });
  const own = fs.readdirSync(path.join(library, 'src'), { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  const roots = ['globals.d.ts', ...own.map((file) => `src/${file}`)];
  const entries = { index: `src/${entry}` };
  // These are checked by their own versions of TypeScript, and newer ones find fault with a line or two.
  const compilerOptions = { ...COMPILER_OPTIONS, ...options, noCheck: true };
  const { dependencies } = JSON.parse(fs.readFileSync(path.join(source, 'package.json'), 'utf8'));
  write(library, {
    'globals.d.ts': GLOBALS,
    'package.json': manifestFor(entries, { dependencies }, { transpileOnly: true }),
    'tsconfig.json': { compilerOptions, files: [entries.index, ...roots] },
  });
  // Their imports have no extensions, so `tsc`'s declarations work only under a bundler's resolution.
  return new Comparison(folder, {
    entries,
    compilerOptions,
    roots,
    referenceResolution: 'bundler',
    ask: { depth: 2, most: 1500 },
  });
}

async function main() {
  const options = { compiler: { type: 'string' }, installed: { type: 'string' } };
  const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
  const installed = path.resolve(
    flags.installed ?? fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-real-'))),
  );
  const names = positionals.length > 0 ? positionals : Object.keys(PACKAGES);
  let right = 0;
  try {
    if (!fs.existsSync(path.join(installed, 'node_modules'))) install(installed);
    for (const name of names) {
      const comparison = prepare(installed, name);
      const faults = [];
      for (const compiler of flags.compiler ? [flags.compiler] : ['native', 'classic']) {
        const rejected = comparison.declare(compiler).map(({ file, code, message }) => `${file}: TS${code} ${message}`);
        const results =
          rejected.length > 0
            ? [{ variant: `tsc, ${compiler}`, differences: rejected }]
            : await comparison.run(require('../..'), compiler);
        for (const { variant, refusal, differences } of results) {
          if (refusal) faults.push(`${variant}: ${refusal}`);
          if (differences.length > 0)
            faults.push(`${variant}: ${differences.length} differences, first ${differences[0]}`);
        }
      }
      right += Number(faults.length === 0);
      console.log([`${name}: ${comparison.lines?.length ?? 0} questions`, ...faults].join('\n  '));
    }
  } finally {
    if (!flags.installed) fs.rmSync(installed, { recursive: true, force: true });
  }
  console.log(`${right} of ${names.length} packages get the same verdicts, and roll up.`);
  process.exitCode = right === names.length ? 0 : 1;
}

void main();
