// Holds the declarations that a build writes against those that `tsc` writes, through the eyes of a consumer.
const fs = require('node:fs');
const path = require('node:path');
const { TSC, classicProgram } = require('./compilers');
const { consumerLines, importsOf } = require('./consumer');

const FORMATS = { import: 'use.mts', require: 'use.cts' };

function write(folder, files) {
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

const subpathOf = (name) => (name === 'index' ? '.' : `./${name}`);
const exportsFor = (entries, target) =>
  Object.fromEntries(Object.keys(entries).map((name) => [subpathOf(name), target(name)]));

/** The package.json of the library, which asks for types only. `entries` gives the source for `index`, and for each other name. */
function manifestFor(entries, fields, options) {
  const sources = Object.entries(entries).map(([name, source]) => [subpathOf(name), source]);
  return {
    name: 'lib',
    version: '1.0.0',
    exports: exportsFor(entries, (name) => ({
      import: { types: `./dist/${name}.d.mts` },
      require: { types: `./dist/${name}.d.cts` },
    })),
    'tsx-pack': {
      entries: Object.fromEntries(sources),
      cache: false,
      ...options,
    },
    ...fields,
  };
}

/**
 * One library, in `folder/library`. Its consumers lie beside it, so that the packages in `folder/node_modules` serve all,
 * while those in the library's own `node_modules` serve only the library and the consumer of `tsc`'s declarations.
 */
class Comparison {
  /** `ask` holds the settings for `consumerLines`. */
  constructor(folder, { entries, compilerOptions, roots = [], referenceResolution = 'node16', ask = {} }) {
    Object.assign(this, { entries, compilerOptions, roots, ask });
    this.library = path.join(folder, 'library');
    this.theirs = path.join(this.library, '.consumer');
    this.ours = path.join(folder, 'consumer');
    const { lib, types } = compilerOptions;
    const common = { lib, types, target: 'es2022', strict: true, noEmit: true, skipDefaultLibCheck: true };
    const under = (moduleResolution) => ({
      ...common,
      moduleResolution,
      module: moduleResolution === 'node16' ? 'node16' : 'preserve',
    });
    this.optionsIn = { [this.ours]: under('node16'), [this.theirs]: under(referenceResolution) };
  }

  /** Has `tsc` write its declarations, as a package with both formats, and gives its errors. */
  declare(compiler) {
    const lib = path.join(this.theirs, 'node_modules/lib');
    fs.rmSync(lib, { recursive: true, force: true });
    const emitting = { declaration: true, emitDeclarationOnly: true, rootDir: '.', outDir: path.join(lib, 'import') };
    const errors = TSC[compiler](this.library, { ...this.compilerOptions, ...emitting }, [
      ...Object.values(this.entries),
      ...this.roots,
    ]);
    if (errors.length > 0) return errors;
    fs.cpSync(path.join(lib, 'import'), path.join(lib, 'require'), { recursive: true });
    const target = (format, name) => `./${format}/${this.entries[name].replace(/\.tsx?$/, '.js')}`;
    write(lib, {
      'package.json': {
        name: 'lib',
        exports: exportsFor(this.entries, (name) => ({
          import: target('import', name),
          require: target('require', name),
        })),
      },
      'import/package.json': { type: 'module' },
      'require/package.json': { type: 'commonjs' },
    });
    this.lines ??= this.#questions();
    this.expected = this.#verdicts(this.theirs, compiler);
    return [];
  }

  #questions() {
    const specifiers = Object.keys(this.entries).map((name) => `lib${subpathOf(name).slice(1)}`);
    // A manifest of its own keeps the consumer from taking `lib` for the package around it.
    write(this.theirs, { 'package.json': {}, 'imports.mts': importsOf(specifiers).join('\n') });
    const program = classicProgram(this.theirs, this.optionsIn[this.theirs], ['imports.mts']);
    return consumerLines(program, path.join(this.theirs, 'imports.mts'), this.ask);
  }

  #verdicts(folder, compiler) {
    return Object.values(FORMATS).map((file) => {
      write(folder, { [file]: this.lines.join('\n') });
      const errors = TSC[compiler](folder, this.optionsIn[folder], [file]);
      return {
        file,
        own: errors.filter((one) => one.file === file),
        inLibrary: errors.filter((one) => one.file !== file),
      };
    });
  }

  /** What differs for the build that is now in `dist`, after `declare` with the same compiler. */
  differences(compiler) {
    const lib = path.join(this.ours, 'node_modules/lib');
    fs.rmSync(lib, { recursive: true, force: true });
    for (const file of ['package.json', 'dist'])
      fs.cpSync(path.join(this.library, file), path.join(lib, file), { recursive: true });
    return this.#verdicts(this.ours, compiler).flatMap(({ file, own, inLibrary }, index) => {
      const expected = this.expected[index];
      const [before, after] = [expected.own, own].map(
        (errors) => new Map(errors.map((one) => [one.line, `TS${one.code} ${one.message}`])),
      );
      const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
        (line) => before.has(line) !== after.has(line),
      );
      // `tsc` itself writes CommonJS declarations that import ES modules wrongly. Ours may not.
      const excused = expected.inLibrary.map(({ code }) => code).filter((code) => ![1479, 1541, 1542].includes(code));
      return [
        ...inLibrary
          .filter(({ code }) => !excused.includes(code))
          .map((one) => `${one.file}:${one.line}: TS${one.code} ${one.message}`),
        ...changed.map(
          (line) =>
            `${file}: ${this.lines[line - 1]}\n    tsc: ${before.get(line) ?? 'passes'}\n    ours: ${after.get(line) ?? 'passes'}`,
        ),
      ];
    });
  }

  /** Builds with and without `rollupTypes`. A result is `{ variant, differences, refusal }`. */
  async run(tool, compiler, modes = [false, true]) {
    const results = [];
    for (const rollupTypes of modes) {
      const variant = `${compiler}${rollupTypes ? ', rolled up' : ''}`;
      fs.rmSync(path.join(this.library, 'dist'), { recursive: true, force: true });
      const built = await tool.build({ cwd: this.library, compiler, rollupTypes }).catch((error) => ({ error }));
      const refusal = built.warnings?.find(({ problem }) => problem.includes('stay in separate files'))?.problem;
      results.push({
        variant,
        refusal,
        differences: built.error ? [`the build failed: ${built.error.message}`] : this.differences(compiler),
      });
    }
    return results;
  }
}

module.exports = { Comparison, manifestFor, write };
