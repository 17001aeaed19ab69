// Tries one generated program.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Comparison, manifestFor, write } = require('./compare');
const { sourcesOf } = require('./generate');
const { DEPENDENCIES, INLINED } = require('./packages');
const { NAMES } = require('./scope');

/** The smallest library, as every compile reads it. */
const compilerOptions = {
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  lib: ['es5'],
  types: [],
  strict: true,
};

/** `{ invalid }` with the compiler's errors if `tsc` rejects the program, else `{ results, questions }`. */
async function tryProgram(program, { tool, compilers = ['native', 'classic'], modes, keep }) {
  const folder = keep ?? fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-types-')));
  try {
    const entries = Object.fromEntries(program.entries.map((name) => [name, `src/${name}.ts`]));
    const fields = { dependencies: { dep: '1', starred: '1', modern: '1' }, devDependencies: { helper: '1' } };
    write(path.join(folder, 'node_modules'), DEPENDENCIES);
    write(path.join(folder, 'library/node_modules'), INLINED);
    write(path.join(folder, 'library'), {
      ...sourcesOf(program),
      'package.json': manifestFor(entries, fields, { inline: ['helper'] }),
      // Only what the entries import is compiled, by both sides.
      'tsconfig.json': { compilerOptions, files: Object.values(entries) },
    });
    const comparison = new Comparison(folder, { entries, compilerOptions, ask: { absent: NAMES } });
    const results = [];
    for (const compiler of compilers) {
      const invalid = comparison.declare(compiler);
      if (invalid.length > 0) return { invalid };
      results.push(...(await comparison.run(tool, compiler, modes)));
    }
    return { results, questions: comparison.lines.length };
  } finally {
    if (!keep) fs.rmSync(folder, { recursive: true, force: true });
  }
}

module.exports = { tryProgram };
