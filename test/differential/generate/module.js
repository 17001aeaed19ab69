const path = require('node:path').posix;

const EMITTED = { '.ts': '.js', '.mts': '.mjs', '.cts': '.cjs' };

/** The name that `tsc` gives a source's JavaScript. */
const emittedName = (file) => file.replace(/\.\w+$/, (extension) => EMITTED[extension] ?? extension);

/**
 * One source file under construction. Its statements are `{ id, file, tags, text, needs, loads? }`, and its exports are
 * `{ name, use, needs, isHoisted? }`, where `use(reference)` gives an expression that exercises the export.
 */
class Module {
  directives = [];
  imports = [];
  body = [];
  exports = [];
  /** What a module can hold only once. */
  has = new Set();
  #locals = 0;

  constructor(file, nextId) {
    this.file = file;
    this.nextId = nextId;
    this.isTyped = file.endsWith('ts');
    this.isCommonJs = /\.c[jt]s$/.test(file);
    this.hasModuleSyntax = !file.endsWith('.cjs');
  }

  /** How `importer` names this module. */
  specifier(importer) {
    return path.relative(path.dirname(importer.file), emittedName(this.file)).replace(/^(?!\.)/, './');
  }

  /** A name that is new in this module. Other modules use the same ones, so a bundler has to keep them apart. */
  local(word) {
    return `${word}${++this.#locals}`;
  }

  /**
   * Adds a statement to `place`. In `template`, `$name` is a new local name and `@@name` a name that is new in the whole
   * program. `trace(` and `later(` are given the statement's id, and `any` types are dropped from JavaScript.
   */
  add(tags, template, { needs = [], place = this.body, loads, ...meanings } = {}) {
    const id = this.nextId();
    const suffix = this.local('');
    const fill = (text) =>
      text
        .replace(/(?<!\w)\$([a-z]\w*)/gi, `$1${suffix}`)
        .replace(/@@([a-z]\w*)/gi, `$1_${id}`)
        .replace(/\b(trace|later)\(/g, `$1('${id}', `)
        .replace(this.isTyped ? /$^/ : /\??: any(\[\])?| as any/g, '');
    const texts = Object.fromEntries(Object.entries(meanings).map(([key, text]) => [key, fill(text)]));
    const statement = { id, file: this.file, tags: [tags].flat(), text: fill(template), needs, loads, ...texts };
    place.push(statement);
    return { id, fill };
  }

  get statements() {
    return [...this.directives, ...this.imports, ...this.body];
  }
}

module.exports = { Module, emittedName };
