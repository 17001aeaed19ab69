// How each tool builds a staged library: the same formats, maps, declarations and syntax level.
const fs = require('node:fs');
const path = require('node:path');
const { FETCHED_NAMES, stageLibrary } = require('./libraries');
const { WORK, fileOf, modulesOf, node } = require('./peers');

const BIN = path.join(__dirname, '../bin/tsx-pack.js');

/** The three outputs, for the tools that take a list of configs. `more` gives a tool's own words for each. */
function configs({ name, entries }, more) {
  const output = (suffix, format, env) => ({
    entry: Object.fromEntries(
      Object.entries(entries).map(([key, source]) => [`${key === 'index' ? name : key}.${suffix}`, source]),
    ),
    ...{ format, sourcemap: true, target: 'es2020', platform: 'neutral', clean: false },
    ...{ dts: format === 'esm', minify: env === 'production' },
    ...(env && { define: { 'process.env.NODE_ENV': JSON.stringify(env), __DEV__: String(env !== 'production') } }),
    ...more(suffix),
  });
  return JSON.stringify([
    output('esm', 'esm'),
    output('cjs.development', 'cjs', 'development'),
    output('cjs.production.min', 'cjs', 'production'),
  ]);
}

function ours(...flags) {
  return () => ({ build: [node(), BIN, 'build', ...flags], watch: [node(), BIN, 'watch', ...flags] });
}

/** Each writes what it needs beside the library, and gives its commands. It gives none for what it cannot build. */
const TOOLS = {
  default: ours(),
  oxc: ours('--minifier', 'oxc'),
  rolldown: ours('--bundler', 'rolldown'),
  classic: ours('--compiler', 'classic'),

  // The limit: it checks the types and writes each module with its map and declarations, and links nothing.
  compiler({ entries }, write) {
    const compilerOptions = { outDir: 'dist', declaration: true, sourceMap: true, rootDir: 'src' };
    const files = { files: Object.values(entries), include: ['src/**/*.d.ts'] };
    write('tsconfig.build.json', JSON.stringify({ extends: './tsconfig.json', compilerOptions, ...files }));
    const manifest = require.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
    const binary = path.join(manifest, '../lib', process.platform === 'win32' ? 'tsc.exe' : 'tsc');
    return { build: [binary, '-p', 'tsconfig.build.json'] };
  },

  tsdown(library, write) {
    const list = configs(library, (suffix) => ({ outputOptions: { chunkFileNames: `[name]-[hash].${suffix}.js` } }));
    write(
      'tsdown.config.mjs',
      `export default ${list}.map((one) => ({ ...one, outExtensions: () => ({ js: '.js' }) }));`,
    );
    const command = [node(), fileOf('tsdown', 'dist/run.mjs')];
    return { build: command, watch: [...command, '--watch'] };
  },

  tsup(library, write) {
    const list = configs(library, () => ({}));
    write('tsup.config.mjs', `export default ${list}.map((one) => ({ ...one, outExtension: () => ({ js: '.js' }) }));`);
    return { build: [node(), fileOf('tsup', 'dist/cli-default.js')] };
  },

  'dts-cli'({ entries }, write) {
    // It names each output after its source, so of two entries called index.ts it would write only one.
    if (Object.keys(entries).length > 1) return {};
    // The browsers of ES2020.
    write('.browserslistrc', 'chrome 80\nsafari 13.1\n');
    return { build: [node(), fileOf('dts-cli', 'dist/index.js'), 'build', '--entry', `./${entries.index}`] };
  },
};

const PEER_TOOLS = ['tsdown', 'tsup', 'dts-cli'];

function stageReal(name, cwd) {
  return stageLibrary(name, cwd, FETCHED_NAMES.includes(name) ? modulesOf('libraries') : undefined);
}

/** A fresh copy of a library, with the commands by which `tool` builds and watches it. */
function setUp(tool, name, stage = stageReal) {
  // A peer's copy lies below its node_modules, where it looks for TypeScript.
  const cwd = PEER_TOOLS.includes(tool) ? path.join(WORK, tool, name) : path.join(WORK, 'tsx-pack', `${name}-${tool}`);
  fs.rmSync(cwd, { recursive: true, force: true });
  const { entries } = stage(name, cwd);
  const write = (file, text) => fs.writeFileSync(path.join(cwd, file), text);
  return { cwd, ...TOOLS[tool]({ name, entries }, write) };
}

module.exports = { BIN, PEER_TOOLS, TOOL_NAMES: Object.keys(TOOLS), setUp };
