// Makes a library from a seed: a list of statements, each with the file that it stands in and the others that it needs.
const { createRandom } = require('../differential/random');
const { DECLARATIONS } = require('./declarations');
const { OFFERS } = require('./packages');
const { NAMES, Scope } = require('./scope');

const erased = (binding) => ({ ...binding, is: [...binding.is.filter((one) => one !== 'class'), 'erased'] });
const through = (binding, id, isType) => ({
  ...(isType ? erased(binding) : binding),
  needs: [...binding.needs, id],
  isImport: true,
});

/** An earlier module or a package, to import from. */
function origin({ program }, scope) {
  const earlier = program.modules.filter((one) => one !== scope && one.exports.size > 0);
  if (earlier.length > 0 && program.random.chance(0.8)) return program.random.pick(earlier);
  const specifier = program.random.pick(Object.keys(OFFERS));
  const offers = Object.entries(OFFERS[specifier]).map(([name, is]) => [name, { is: is.split(' '), needs: [] }]);
  return { specifier, exports: new Map(offers), isPackage: true };
}

const wholeOf = ({ exports }, id) => ({ is: ['value'], needs: [id], members: new Map(exports), isImport: true });

/** Each gives the text of one statement, or nothing if the module has no use for it. */
const STATEMENTS = {
  declaration({ random, id, needs }, scope) {
    const name = scope.fresh();
    // It may hide a global, and must not refer to itself.
    const type = (...hidden) => scope.type(needs, [name, ...hidden]);
    const base = (meaning, ...hidden) => {
      const paths = scope.paths(meaning, [name, ...hidden]);
      const path = paths.length > 0 && random.chance(0.7) ? random.pick(paths) : undefined;
      needs.push(...(path?.needs ?? []));
      return path ? `extends ${path.text}` : '';
    };
    const prefix = random.chance(0.75) ? 'export ' : '';
    const tools = { name, id, tag: `'t${id}'`, type, base, prefix, random, inner: () => random.pick(NAMES) };
    const { text, is, members = {}, mayBeDefault } = random.pick(Object.values(DECLARATIONS))(tools);
    const inside = Object.entries(members).map(([member, meanings]) => [member, { is: meanings, needs: [] }]);
    const binding = { is, needs: [id], members: new Map(inside) };
    const isDefault = prefix && mayBeDefault && !scope.exports.has('default') && random.chance(0.2);
    if (prefix) scope.exports.set(isDefault ? 'default' : name, binding);
    if (isDefault && !text.startsWith('interface') && random.chance(0.5))
      return `export default ${text.replace(` ${name}`, ' ')}`;
    scope.locals.set(name, binding);
    return `${prefix}${isDefault ? 'default ' : ''}${text}`;
  },
  import(step, scope) {
    const { random, id, needs } = step;
    const from = origin(step, scope);
    const [name, binding] = random.pick([...from.exports]);
    const [local, isType] = [scope.fresh(), random.chance(0.3)];
    needs.push(...binding.needs);
    scope.locals.set(local, through(binding, id, isType));
    const clause = name === 'default' ? local : `{ ${name} as ${local} }`;
    return `import ${isType ? 'type ' : ''}${clause} from '${from.specifier}';`;
  },
  importAll(step, scope) {
    const [from, local] = [origin(step, scope), scope.fresh()];
    scope.locals.set(local, wholeOf(from, step.id));
    return `import * as ${local} from '${from.specifier}';`;
  },
  alias({ random, id, needs }, scope) {
    const paths = scope
      .paths('type')
      .filter(({ text, binding }) => text.includes('.') && !binding.is.includes('erased'));
    const path = paths.length > 0 && random.pick(paths);
    // Only a namespace of types can be aliased without a value at run time.
    if (!path || path.binding.is.includes('value') || scope.locals.get(path.text.split('.')[0]).is.includes('erased'))
      return undefined;
    const name = scope.fresh();
    needs.push(...path.needs);
    scope.locals.set(name, through(path.binding, id));
    scope.exports.set(name, scope.locals.get(name));
    return `export import ${name} = ${path.text};`;
  },
  exportLocal({ random, id, needs }, scope) {
    const locals = [...scope.locals].filter(([, { is }]) => is.length > 0);
    if (locals.length === 0) return undefined;
    const [name, binding] = random.pick(locals);
    const isDefault = !scope.exports.has('default') && random.chance(0.2);
    const [outer, isType] = [isDefault ? 'default' : scope.fresh(), random.chance(0.3)];
    needs.push(...binding.needs);
    scope.exports.set(outer, through(binding, id, isType));
    return `export ${isType ? 'type ' : ''}{ ${name} as ${outer} };`;
  },
  exportFrom(step, scope) {
    const { random, id, needs } = step;
    const from = origin(step, scope);
    const [name, binding] = random.pick([...from.exports]);
    const outer = scope.exports.has(name) || scope.locals.has(name) || random.chance(0.4) ? scope.fresh() : name;
    const isType = random.chance(0.3) || (from.isPackage && !binding.is.includes('value'));
    needs.push(...binding.needs);
    scope.exports.set(outer, through(binding, id, isType));
    return `export { ${isType ? 'type ' : ''}${name} as ${outer} } from '${from.specifier}';`;
  },
  exportAllAs(step, scope) {
    const [from, name, isType] = [origin(step, scope), scope.fresh(), step.random.chance(0.2)];
    scope.exports.set(name, through(wholeOf(from, step.id), step.id, isType));
    return `export ${isType ? 'type ' : ''}* as ${name} from '${from.specifier}';`;
  },
  exportAll(step, scope) {
    const from = origin(step, scope);
    if (from.isPackage) return `export * from 'starred';`;
    // Two stars with one name are an error.
    if (scope.hasStar) return undefined;
    scope.hasStar = true;
    const isType = step.random.chance(0.25);
    for (const [name, binding] of from.exports)
      if (name !== 'default' && !scope.exports.has(name)) scope.exports.set(name, through(binding, step.id, isType));
    return `export ${isType ? 'type ' : ''}* from '${from.specifier}';`;
  },
  global({ program, id, needs }, scope) {
    const text = `declare global { interface Global${id} { tag: 't${id}'; of: ${scope.type(needs)} } }`;
    program.globals.push({ text: `Global${id}`, needs: [id] });
    return text;
  },
  augmentation(step, scope) {
    const { random, id, needs } = step;
    const from = origin(step, scope);
    // In the block, the other module's names hide ours.
    const type = () => scope.type(needs, [...from.exports.keys()]);
    if (from.isPackage)
      return `import 'dep';\ndeclare module 'dep' { interface Plugins { added${id}: ${scope.type(needs, ['Item', 'make'])} } }`;
    const open = [...from.exports].filter(
      ([name, one]) => one.is.includes('interface') && !one.isImport && name !== 'default',
    );
    if (open.length === 0) return undefined;
    const [name, binding] = random.pick(open);
    needs.push(...binding.needs);
    return `import '${from.specifier}';\ndeclare module '${from.specifier}' { interface ${name} { added${id}: ${type()} } }`;
  },
};

const INNER = {
  declaration: 10,
  import: 6,
  importAll: 2,
  alias: 1,
  exportLocal: 2,
  exportFrom: 2,
  exportAllAs: 1,
  exportAll: 1,
  global: 0.4,
  augmentation: 1,
};
const ENTRY = { ...INNER, declaration: 7, exportFrom: 4, exportAllAs: 3, exportAll: 3 };

function generate(seed) {
  const random = createRandom('types', seed);
  const program = { random, modules: [], globals: [], count: 0 };
  const entries = random.chance(0.4) ? ['other', 'index'] : ['index'];
  const files = [...random.times(2, 4, (index) => `m${index}`), ...entries];
  const items = [];
  for (const file of files) {
    const scope = new Scope(program, file);
    program.modules.push(scope);
    // A module may name only the globals that it declares: `tsc` would not link it to any other.
    program.globals = [];
    random.times(4, 9, () => {
      const step = { program, random, id: program.count++, needs: [] };
      const text = STATEMENTS[random.weighted(entries.includes(file) ? ENTRY : INNER)](step, scope);
      if (text) items.push({ id: step.id, needs: step.needs, file, text });
    });
  }
  return { files, entries, items };
}

/** The text of each source, by its path. */
function sourcesOf({ files, items }) {
  const textOf = (file) => items.flatMap((item) => (item.file === file ? `${item.text}\n` : [])).join('');
  return Object.fromEntries(files.map((file) => [`src/${file}.ts`, `${textOf(file)}export {};\n`]));
}

module.exports = { generate, sourcesOf };
