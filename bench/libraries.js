// Stages real libraries, from the sources that their npm packages ship, for the tests, the example and the benchmark.
const fs = require('node:fs');
const path = require('node:path');

const MODULES = path.join(__dirname, '../node_modules');

/** These are among our devDependencies. `entries` has the source of each subpath. */
const INSTALLED = {
  immer: { from: 'immer', entries: { index: 'src/immer.ts' } },
  'query-core': { from: '@tanstack/query-core', entries: { index: 'src/index.ts' } },
  rxjs: {
    from: 'rxjs',
    entries: { index: 'src/index.ts' },
    compilerOptions: { stripInternal: true },
    // It has a type error under current DOM types.
    unchecked: ['src/internal/observable/dom/WebSocketSubject.ts'],
  },
};

/** Only the benchmark uses these, and peers.js installs them. `links` are the packages that their sources need. */
const FETCHED = {
  'table-core': { from: '@tanstack/table-core', entries: { index: 'src/index.ts' } },
  'hot-toast': {
    from: 'react-hot-toast',
    entries: { index: 'src/index.ts', headless: 'src/headless/index.ts' },
    compilerOptions: { jsx: 'react' },
    links: ['react', '@types/react', 'goober', 'csstype'],
  },
};

/** The fields that promise ESM, CommonJS and one set of declarations for each entry. */
function outputFields(name, entries) {
  const { index, ...others } = entries;
  const typesOf = (source) => source.replace(/^src(.*)\.ts$/, 'dist$1.d.ts');
  const fields = { source: index, main: 'dist/index.js', module: `dist/${name}.esm.js`, types: typesOf(index) };
  if (Object.keys(others).length === 0) return fields;
  const subpaths = Object.entries(entries).map(([key, source]) => [
    key === 'index' ? '.' : `./${key}`,
    {
      source: `./${source}`,
      types: `./${typesOf(source)}`,
      module: `./dist/${key === 'index' ? name : key}.esm.js`,
      default: `./dist/${key}.js`,
    },
  ]);
  return { ...fields, exports: Object.fromEntries(subpaths) };
}

/**
 * Writes the library `name` into `folder`, as a package of that name that any of the tools can build.
 * `fetchedInto` is the node_modules that holds those which are not among our devDependencies.
 */
function stageLibrary(name, folder, fetchedInto) {
  const { from, entries, compilerOptions, unchecked = [], links = [] } = INSTALLED[name] ?? FETCHED[name];
  const modules = INSTALLED[name] ? MODULES : fetchedInto;
  const write = (file, value) => fs.writeFileSync(path.join(folder, file), JSON.stringify(value, null, 2) + '\n');
  const manifest = JSON.parse(fs.readFileSync(path.join(modules, from, 'package.json'), 'utf8'));
  const { version, license, dependencies, peerDependencies } = manifest;

  fs.cpSync(path.join(modules, from, 'src'), path.join(folder, 'src'), {
    recursive: true,
    filter: (file) => !/__tests__|tsconfig.*\.json$|\.js(\.flow)?$/.test(path.basename(file)),
  });
  for (const file of unchecked.map((one) => path.join(folder, one))) {
    fs.writeFileSync(file, `// @ts-nocheck\n${fs.readFileSync(file, 'utf8')}`);
  }
  write('package.json', {
    name,
    version,
    license,
    ...outputFields(name, entries),
    files: ['dist'],
    sideEffects: false,
    ...(links.length > 0 && { dependencies, peerDependencies }),
  });
  write('tsconfig.json', {
    include: ['src'],
    compilerOptions: {
      target: 'es2020',
      module: 'esnext',
      moduleResolution: 'bundler',
      lib: ['es2022', 'dom', 'dom.iterable'],
      types: ['node'],
      rootDir: 'src',
      esModuleInterop: true,
      skipLibCheck: true,
      strict: true,
      ...compilerOptions,
    },
  });
  fs.mkdirSync(path.join(folder, 'node_modules/@types'), { recursive: true });
  fs.symlinkSync(path.join(MODULES, '@types/node'), path.join(folder, 'node_modules/@types/node'), 'junction');
  for (const link of links)
    fs.symlinkSync(path.join(modules, link), path.join(folder, 'node_modules', link), 'junction');
  return { entries };
}

module.exports = {
  FETCHED_NAMES: Object.keys(FETCHED),
  LIBRARY_NAMES: Object.keys(INSTALLED),
  outputFields,
  stageLibrary,
};
