const path = require('node:path');
const ts = require('typescript');
const { merged } = require('./axes');
const { PACKAGE_FILES } = require('./generate/packages');
const { compilerOptionsOf, json, sourceFiles } = require('./project');

const ROOT = '/project/';
/** Parsing the standard library is most of what a small program costs, so it is done once. */
const libraries = new Map();

function createProgram(files, compilerOptions) {
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...compilerOptions, outDir: 'dist', skipLibCheck: true },
    ROOT,
  );
  const read = (file) => (file.startsWith(ROOT) ? files[file.slice(ROOT.length)] : undefined);
  const host = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => ROOT,
    directoryExists: undefined,
    realpath: undefined,
    fileExists: (file) => read(file) !== undefined,
    readFile: read,
    getSourceFile(file, how) {
      if (file.startsWith(ROOT)) return ts.createSourceFile(file, read(file), how);
      if (!libraries.has(file))
        libraries.set(file, ts.createSourceFile(file, ts.sys.readFile(file), ts.ScriptTarget.Latest));
      return libraries.get(file);
    },
  };
  const roots = Object.keys(files).filter((file) => file.startsWith('src/'));
  return ts.createProgram(
    roots.map((file) => ROOT + file),
    options,
    host,
  );
}

function programOf(trial) {
  const { setting } = trial;
  const files = {
    'package.json': json(merged(setting, 'pkg')),
    ...sourceFiles(trial, setting.environment),
    ...PACKAGE_FILES,
  };
  return createProgram(files, compilerOptionsOf(setting));
}

/** What plain `tsc` emits for the project, as `{ path: text }`, with what Node needs to run it. */
function emitReference(trial) {
  const type = trial.setting.sources === 'commonjs' ? 'commonjs' : 'module';
  const files = { 'package.json': json({ type }), ...PACKAGE_FILES };
  programOf(trial).emit(undefined, (file, text) => (files[path.posix.relative(ROOT, file)] = text));
  return files;
}

/** The errors that `tsc` finds. The generator is at fault if there are any. */
function typeErrors(trial) {
  return ts.getPreEmitDiagnostics(programOf(trial)).map(({ file, start, code, messageText }) => {
    const where = file
      ? `${file.fileName.slice(ROOT.length)}:${file.getLineAndCharacterOfPosition(start).line + 1}`
      : 'tsconfig.json';
    return `${where}: TS${code} ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
  });
}

module.exports = { emitReference, typeErrors };
