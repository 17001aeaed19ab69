// `tsc` as the judge: TypeScript 5.9 in this process, with its libraries parsed once, and TypeScript 7 by its command line.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

const NATIVE = path.join(
  path.dirname(require.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`)),
  'lib',
  process.platform === 'win32' ? 'tsc.exe' : 'tsc',
);
const libraries = new Map();

function classicProgram(folder, compilerOptions, files) {
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, folder);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getCurrentDirectory = () => folder;
  host.getSourceFile = (file, ...rest) => {
    if (path.relative(host.getDefaultLibLocation(), path.dirname(file)) !== '') return getSourceFile(file, ...rest);
    if (!libraries.has(file)) libraries.set(file, getSourceFile(file, ...rest));
    return libraries.get(file);
  };
  return ts.createProgram(
    files.map((file) => path.join(folder, file)),
    options,
    host,
  );
}

/** Each compiles some files in a folder, and gives the errors as `{ file, line, code, message }`. */
const TSC = {
  classic(folder, compilerOptions, files) {
    const program = classicProgram(folder, compilerOptions, files);
    const found = [
      ...program.getOptionsDiagnostics(),
      ...program.getSyntacticDiagnostics(),
      ...program.getSemanticDiagnostics(),
    ];
    if (!compilerOptions.noEmit) found.push(...program.emit().diagnostics);
    return found.map(({ file, start, code, messageText }) => ({
      file: file ? path.relative(folder, file.fileName).replaceAll(path.sep, '/') : '',
      line: file ? file.getLineAndCharacterOfPosition(start).line + 1 : 0,
      code,
      message: ts.flattenDiagnosticMessageText(messageText, '\n').split('\n')[0],
    }));
  },
  native(folder, compilerOptions, files) {
    fs.writeFileSync(path.join(folder, 'judge.json'), JSON.stringify({ compilerOptions, files }));
    const { stdout, stderr, status } = spawnSync(
      NATIVE,
      ['-p', 'judge.json', '--pretty', 'false', '--singleThreaded'],
      {
        cwd: folder,
        encoding: 'utf8',
        maxBuffer: Infinity,
      },
    );
    const found = [...stdout.matchAll(/^(?:(.+)\((\d+),\d+\): )?error TS(\d+): (.*)/gm)];
    if (status !== 0 && found.length === 0) throw new Error(`tsc failed: ${stdout}${stderr}`);
    return found.map(([, file = '', line = 0, code, message]) => ({
      file,
      line: Number(line),
      code: Number(code),
      message,
    }));
  },
};

module.exports = { TSC, classicProgram };
