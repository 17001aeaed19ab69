const path = require('node:path');
const { AXES, merged } = require('./axes');
const { PACKAGE_FILES } = require('./generate/packages');

const GLOBALS = `/** Records its values as one event, and returns the first. */
declare function trace(id: string, ...values: any[]): any;
/** Has \`run\` called, and awaited, once the entries have loaded. */
declare function later(id: string, run: () => unknown): void;
declare const __DEV__: boolean, missing: any, URL: any, process: any, require: any, __dirname: string, __filename: string;
declare const enum Ambient { Two = 2 }
interface ImportMeta { url: string; resolve(id: string): string }
declare module 'node:os' { export const EOL: string }
`;

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const entryName = (source) => path.posix.basename(source).replace(/\..*/, '');

/** The source files that the entries lead to. */
function reachedFiles({ entries, statements }) {
  const files = new Set(entries);
  for (const file of files) for (const one of statements) if (one.file === file && one.loads) files.add(one.loads);
  return [...files];
}

const statementsOf = ({ statements }, file) => statements.filter((one) => one.file === file);

/** The statement at a place such as `src/m1.ts:3:14`. A place without a line has none. */
function statementAt(trial, where) {
  const [file, line] = where.split(':');
  return statementsOf(trial, file).flatMap((one) => one.text.split('\n').map(() => one))[line - 1];
}

/** With `meaning`, a statement that the manual says is rewritten in that environment is given as rewritten. */
function sourceFiles(trial, meaning) {
  const source = (file) => {
    const lines = statementsOf(trial, file).map((statement) => statement[meaning] ?? statement.text);
    const isModule = file.endsWith('.cjs') || lines.some((line) => /^(export|import) |export =/.test(line));
    return [...lines, ...(isModule ? [] : ['export {};']), ''].join('\n');
  };
  return {
    'src/globals.d.ts': GLOBALS,
    ...Object.fromEntries(reachedFiles(trial).map((file) => [file, source(file)])),
  };
}

/** Where the build of `source` goes, by export condition. */
function outputsOf({ format, environment }, source) {
  const name = `./dist/${entryName(source)}`;
  if (format === 'modern') return { modern: `${name}.mjs` };
  if (format === 'esm-browser') return { import: `${name}.esm-browser.${environment}.mjs` };
  if (format === 'umd') return { umd: `${name}.umd.${environment}.cjs` };
  if (AXES.format[format].isForPages) return { script: `${name}.${format}.${environment}.js` };
  return { ...(format !== 'cjs' && { import: `${name}.mjs` }), ...(format !== 'esm' && { require: `${name}.cjs` }) };
}

function compilerOptionsOf(setting) {
  // A small library keeps each compile quick.
  const lib = ['es2020', 'esnext.disposable'];
  return { ...merged(setting, 'compilerOptions'), lib, types: [], strict: false, allowJs: true, rootDir: 'src' };
}

/** Only the file that is going to run is minified, as that is the dearest step. */
function minifyOption({ minifier, format, environment }) {
  if (minifier === 'none') return false;
  if (format === 'dual') return { default: false, production: true };
  return format === 'cjs' ? { default: false, [environment]: true } : true;
}

/** The whole project, as `{ path: text }`. */
function projectFiles(trial) {
  const { setting, entries } = trial;
  const subpath = (source) => (source === entries.toSorted()[0] ? '.' : `./${entryName(source)}`);
  const bySubpath = (value) => Object.fromEntries(entries.toSorted().map((source) => [subpath(source), value(source)]));
  const pkg = {
    name: 'lib',
    version: '1.0.0',
    ...merged(setting, 'pkg'),
    exports: bySubpath((source) => outputsOf(setting, source)),
    dependencies: { plain: '*', compiled: '*', modern: '*' },
    'tsx-pack': {
      entries: bySubpath((source) => source),
      ...merged(setting, 'options'),
      minify: minifyOption(setting),
      types: false,
      cache: false,
    },
  };
  return {
    'package.json': json(pkg),
    'tsconfig.json': json({ compilerOptions: compilerOptionsOf(setting), include: ['src'] }),
    ...sourceFiles(trial),
    ...PACKAGE_FILES,
  };
}

module.exports = { compilerOptionsOf, json, statementAt, outputsOf, projectFiles, reachedFiles, sourceFiles };
