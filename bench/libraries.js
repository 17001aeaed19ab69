// Stages real libraries, from the sources that their npm packages ship, for the tests, the example and the benchmark.
const fs = require('node:fs');
const path = require('node:path');

const MODULES = path.join(__dirname, '../node_modules');

const LIBRARIES = {
  immer: { from: 'immer', entry: 'src/immer.ts', compilerOptions: { strict: true } },
  'query-core': { from: '@tanstack/query-core', entry: 'src/index.ts', compilerOptions: { strict: true } },
  rxjs: {
    from: 'rxjs',
    entry: 'src/index.ts',
    compilerOptions: { strict: true, stripInternal: true },
    // It has a type error under current DOM types.
    unchecked: ['src/internal/observable/dom/WebSocketSubject.ts'],
  },
};

/** Writes the library `name` into `folder`, as a package of that name that any of the tools can build. */
function stageLibrary(name, folder) {
  const { from, entry, compilerOptions, unchecked = [] } = LIBRARIES[name];
  const write = (file, value) => fs.writeFileSync(path.join(folder, file), JSON.stringify(value, null, 2) + '\n');
  const { version, license } = JSON.parse(fs.readFileSync(path.join(MODULES, from, 'package.json'), 'utf8'));

  fs.cpSync(path.join(MODULES, from, 'src'), path.join(folder, 'src'), {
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
    source: entry,
    main: 'dist/index.js',
    module: `dist/${name}.esm.js`,
    types: `dist/${path.basename(entry, '.ts')}.d.ts`,
    files: ['dist'],
    sideEffects: false,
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
      ...compilerOptions,
    },
  });
  fs.mkdirSync(path.join(folder, 'node_modules/@types'), { recursive: true });
  fs.symlinkSync(path.join(MODULES, '@types/node'), path.join(folder, 'node_modules/@types/node'), 'junction');
  return { entry };
}

module.exports = { LIBRARY_NAMES: Object.keys(LIBRARIES), stageLibrary };
