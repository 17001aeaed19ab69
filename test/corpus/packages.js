// The published packages that `npm run corpus` moves to tsx-pack. Each is built from what its tarball holds.
// Whatever one needs beyond that is stated here:
//   tsconfig   compiler options that differ from TSCONFIG. No tarball holds its tsconfig, so `{}` asks for that one.
//   run        the script that builds it, where its `build` needs its git repository too
//   typescript the compiler that it was released with, where its sources do not compile with that of SHARED

/** That of tsdx's template, with the types that a package's own devDependencies would bring. */
const TSCONFIG = {
  module: 'esnext',
  moduleResolution: 'bundler',
  lib: ['dom', 'dom.iterable', 'esnext'],
  types: ['node'],
  jsx: 'react',
  declaration: true,
  strict: true,
  esModuleInterop: true,
  skipLibCheck: true,
};

const PACKAGES = {
  // tsdx
  '@uniswap/token-lists': { version: '1.0.0-beta.34', tsconfig: { resolveJsonModule: true } },
  'react-cookie-consent': { version: '9.0.0', tsconfig: {} },
  'react-hot-toast': { version: '2.2.0', tsconfig: {} },
  'react-hotkeys-hook': { version: '4.4.1', tsconfig: { jsx: 'react-jsx', esModuleInterop: false } },
  zundo: { version: '1.6.0', tsconfig: {} },
  // dts-cli
  'tailwind-merge': { version: '1.8.1', tsconfig: {} },
  'use-file-picker': { version: '2.1.2', typescript: '5.1.6', tsconfig: { moduleResolution: 'node' } },
  // microbundle
  dlv: { version: '1.1.3' },
  greenlet: { version: '1.1.0' },
  linkstate: { version: '2.0.1' },
  'proxy-compare': { version: '2.6.0', tsconfig: { target: 'es2018' } },
  'proxy-memoize': { version: '1.2.0', tsconfig: { target: 'es2018' } },
  redaxios: { version: '0.5.1', tsconfig: { allowJs: true, emitDeclarationOnly: true, outDir: 'dist' } },
  snarkdown: { version: '2.0.0' },
  unfetch: { version: '4.2.0' },
  'use-context-selector': { version: '1.4.4', tsconfig: { target: 'es2018', exactOptionalPropertyTypes: true } },
  // tsup
  '@gilbarbara/deep-equal': { version: '0.3.1', tsconfig: { target: 'es2020' } },
  '@gilbarbara/helpers': { version: '0.9.5', tsconfig: { target: 'es2020' } },
  colorizr: { version: '3.0.7', tsconfig: { target: 'es2020', paths: { '~/*': ['./src/*'] } } },
  'is-lite': { version: '1.2.1', tsconfig: { target: 'es2020' } },
  'react-from-dom': { version: '0.7.3', tsconfig: { target: 'es2020' } },
  'vite-tsconfig-paths': { version: '4.3.2', tsconfig: { target: 'es2017' }, run: 'npm run bundle' },
};

/** In the place of the packages' own devDependencies and peers. No old tool is installed. */
const SHARED = {
  '@types/debug': '4.1.12',
  '@types/globrex': '0.1.4',
  '@types/js-cookie': '2.2.7',
  '@types/lodash.isequal': '4.5.5',
  '@types/node': '20.11.25',
  '@types/react': '18.2.64',
  '@types/react-dom': '18.2.21',
  '@types/scheduler': '0.16.8',
  'del-cli': '5.1.0',
  'npm-run-all': '4.1.5',
  preact: '10.19.6',
  react: '18.2.0',
  'react-dom': '18.2.0',
  'ts-xor': '1.1.0',
  typescript: '5.9.3',
  vite: '4.5.2',
  zustand: '4.0.0',
};

/** What the pinned packages depend on is taken as it was on this day. */
const BEFORE = '2025-12-01';

module.exports = { BEFORE, PACKAGES, SHARED, TSCONFIG };
