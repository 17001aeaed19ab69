const path = require('node:path');

/** One module's dealings with another. Each form below writes its statements through this. */
class Edge {
  constructor({ random, setting, from, to, isCyclic }) {
    Object.assign(this, { random, setting, from, to, isCyclic });
    this.path = `'${to.specifier(from)}'`;
    this.tags = [
      to.isPackage && 'package',
      to.isPackage && `package ${to.specifier()}`,
      isCyclic && 'cycle',
      to.isCommonJs && 'of CommonJS',
    ].filter(Boolean);
  }

  /** For a statement that shows the other module's whole namespace. */
  get namespaceTags() {
    if (this.to.file?.endsWith('.cts')) return ['namespace of a .cts file'];
    return this.to.isPackage && this.to.exports.some((one) => this.isUnsure(one))
      ? ['default of a CommonJS package']
      : [];
  }

  /** One export of the other module, or undefined. */
  pick(fits = () => true) {
    const { from, to } = this;
    return this.random.pick(to.exports.filter((one) => (from.isTyped || !one.isErased) && fits(one)));
  }

  /** The default of a CommonJS module is one thing to Node and another to `tsc`, so its type cannot be relied on. */
  isUnsure(binding) {
    if (binding?.isSure && this.to.isPackage) return false;
    return binding?.isUnsure || (binding?.name === 'default' && this.to.isCommonJs && !this.to.isWhole);
  }

  /** Adds a statement that names the other module. */
  add(kinds, text, binding, place) {
    const tags = [kinds, this.tags].flat();
    if (this.isUnsure(binding)) {
      tags.push(`default of a CommonJS ${this.to.isPackage ? 'package' : 'source'}`);
      const isOffNamespace = ['import()', 'namespace import', 'export * as'].includes(tags[0]);
      if (this.to.isPackage && isOffNamespace) tags.push('default off a namespace');
    }
    if (binding?.isSure && tags[0].startsWith('re-export') && this.from.file.endsWith('.cts'))
      tags.push('default passed on by a .cts file');
    return this.from.add(tags, text, { needs: binding?.needs, place, loads: this.to.file });
  }

  /** Adds an import: among the others, or now and then in the middle of the file. */
  link(kind, text, binding) {
    if (this.random.chance(0.12))
      return this.add([kind, 'late import', `late import in ${path.extname(this.from.file)}`].flat(), text, binding);
    return this.add(kind, text, binding, this.from.imports);
  }

  /** Exercises an import, as the module loads or afterwards. In a cycle, only hoisted functions are sure to be ready. */
  use({ id }, binding, reference) {
    const isReady = !this.isCyclic || (binding.isHoisted && !this.from.isCommonJs);
    const expression = `trace(${this.usage(binding, reference)})`;
    const needs = [id, ...binding.needs];
    if (!this.random.chance(isReady ? 0.6 : 0.1)) this.from.add('later use', `later(() => ${expression});`, { needs });
    else if (isReady) this.from.add('use', `${expression};`, { needs });
    else this.from.add('use before it is ready', `try { ${expression}; } catch (error) { trace(error); }`, { needs });
  }

  usage(binding, reference) {
    return this.isUnsure(binding) ? `typeof ${reference}` : binding.use(reference);
  }

  /** Makes `binding` an export of the importing module too. */
  pass({ id, fill }, binding, name) {
    const isUnsure = this.isUnsure(binding);
    this.from.exports.push({ ...binding, name: fill(name), needs: [id], isUnsure, isHoisted: false });
  }
}

module.exports = { Edge };
