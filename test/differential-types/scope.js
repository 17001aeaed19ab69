// What the generator knows of a module while it writes it.

/** Few names, so that they clash: across modules, with type parameters, and with globals. */
const NAMES = ['Item', 'Options', 'Base', 'Shape', 'Kind', 'make', 'Date', 'Error'];
const GLOBALS = ['Date', 'Error'];

/**
 * A binding is `{ is, needs, members }`. `is` lists its meanings: `type`, `value`, `class`, `shape` for what an
 * interface can extend, `interface` for one of our own, and `erased` for what passed an `import type`.
 */
class Scope {
  locals = new Map();
  exports = new Map();

  constructor(program, name) {
    this.program = program;
    this.name = name;
    this.specifier = `./${name}.js`;
  }

  /** A name that nothing in the module has yet. */
  fresh(taken = this.locals) {
    const free = NAMES.filter((name) => !taken.has(name) && !this.locals.has(name) && !this.exports.has(name));
    return free.length > 0 ? this.program.random.pick(free) : `N${this.program.count++}`;
  }

  /** Every way to name something with a meaning, as `{ text, binding, needs }`. `hidden` are an inner scope's names. */
  paths(meaning, hidden = []) {
    const below = (text, binding, needs, depth) => [
      ...(binding.is.includes(meaning) ? [{ text, binding, needs }] : []),
      ...[...(depth < 2 ? (binding.members ?? []) : [])]
        .filter(([, member]) => meaning === 'type' || !member.is.includes('erased'))
        .flatMap(([name, member]) => below(`${text}.${name}`, member, [...needs, ...member.needs], depth + 1)),
    ];
    return [...this.locals]
      .filter(([name]) => !hidden.includes(name))
      .flatMap(([name, binding]) => below(name, binding, binding.needs, 0));
  }

  /** Some type to mention. What it depends on is added to `needs`. */
  type(needs, hidden = []) {
    const { random, modules, globals } = this.program;
    const take = (paths, prefix = '') => {
      const path = paths.length > 0 ? random.pick(paths) : undefined;
      needs.push(...(path?.needs ?? []));
      return path && prefix + path.text;
    };
    const imported = (meaning) =>
      modules
        .filter((other) => other !== this)
        .flatMap((other) => [...other.exports].map(([name, binding]) => ({ other, name, binding })))
        .filter(({ binding }) => binding.is.includes(meaning) && (meaning === 'type' || !binding.is.includes('erased')))
        .map(({ other, name, binding }) => ({ text: `import('${other.specifier}').${name}`, needs: binding.needs }));
    const free = GLOBALS.filter((name) => !hidden.includes(name));
    const ways = {
      local: () => take(this.paths('type', hidden)),
      value: () => take(this.paths('value', hidden), 'typeof '),
      importType: () => take(imported('type')),
      importValue: () => take(imported('value'), 'typeof '),
      importModule: () => modules[0] !== this && `typeof import('${modules[0].specifier}')`,
      importPackage: () => random.pick([`import('dep').Item`, `import('modern').Options`, `import('helper').Options`]),
      builtIn: () => take(free.filter((name) => !this.locals.has(name)).map((text) => ({ text }))),
      // A local interface hides only the global's type.
      builtInValue: () =>
        take(
          free
            .filter((name) => this.locals.get(name)?.is.includes('interface') ?? true)
            .filter((name) => !this.locals.get(name)?.isImport)
            .map((text) => ({ text })),
          'typeof ',
        ),
      global: () => take(globals),
    };
    const weights = {
      local: 10,
      value: 4,
      importType: 3,
      importValue: 2,
      importModule: 1,
      importPackage: 1,
      builtIn: 1,
      builtInValue: 2,
      global: 2,
    };
    const text = ways[random.weighted(weights)]() || take(this.paths('type', hidden)) || `'plain'`;
    // A later declaration must not hide a global that is named here.
    for (const name of GLOBALS)
      if (text.endsWith(name) && !this.locals.has(name)) this.locals.set(name, { is: [], needs: [] });
    return text;
  }
}

module.exports = { NAMES, Scope };
