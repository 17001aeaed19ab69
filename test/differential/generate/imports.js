const { Edge } = require('./edge');

const isIdentifier = (name) => /^\w+$/.test(name);
const quoted = (name) => (isIdentifier(name) ? name : `'${name}'`);
const memberOf = (object, name) => (isIdentifier(name) ? `${object}.${name}` : `${object}['${name}']`);

/** A re-exported function keeps the `run` in its name, so that the consumer calls it. */
const passedName = ({ name }) => (name.startsWith('run') ? '@@runPassed' : '@@passed');
const isValue = ({ isErased }) => !isErased;
/** The types of a plain CommonJS package give its namespace no `default`. */
const isInNamespace = ({ isSure }) => !isSure;
const withBinding = (write, fits) => (edge) => {
  const binding = edge.pick(fits);
  if (binding) write(edge, binding);
  else edge.link('bare import', edge.from.hasModuleSyntax ? `import ${edge.path};` : `require(${edge.path});`);
};

const IMPORTS = {
  bare: (edge) => edge.link('bare import', `import ${edge.path};`),
  named: withBinding((edge, binding) => {
    const clause = binding.name === 'default' ? '$got' : `{ ${quoted(binding.name)} as $got }`;
    const link = edge.link('import', `import ${clause} from ${edge.path};`, binding);
    edge.use(link, binding, link.fill('$got'));
  }),
  unused: withBinding((edge, binding) => {
    const clause = binding.name === 'default' ? '$unused' : `{ ${quoted(binding.name)} as $unused }`;
    edge.link('unused import', `import ${clause} from ${edge.path};`, binding);
  }),
  namespace: withBinding(
    (edge, binding) => {
      const link = edge.link('namespace import', `import * as $all from ${edge.path};`, binding);
      edge.use(link, binding, memberOf(link.fill('$all'), binding.name));
    },
    (one) => isInNamespace(one) && (!one.isErased || isIdentifier(one.name)),
  ),
  keys(edge) {
    const { id, fill } = edge.link('namespace import', `import * as $all from ${edge.path};`);
    edge.from.add(
      ['namespace keys', ...(edge.to.isPackage ? [] : edge.namespaceTags)],
      `later(() => trace(Object.keys(${fill('$all')}).filter((name) => name !== '__esModule' && name !== 'module.exports').sort()));`,
      {
        needs: [id],
      },
    );
  },
  whole(edge) {
    if (!edge.to.isCommonJs || edge.to.isWhole || edge.from.isCommonJs || edge.setting.sources !== 'nodenext')
      return IMPORTS.named(edge);
    const { id, fill } = edge.link('import of module.exports', `import $whole from ${edge.path};`);
    edge.from.add('use', `trace(Object.keys(${fill('$whole')}).sort());`, { needs: [id] });
  },
};

const RE_EXPORTS = {
  named: withBinding((edge, binding) => {
    const name = passedName(binding);
    const link = edge.link('re-export', `export { ${quoted(binding.name)} as ${name} } from ${edge.path};`, binding);
    edge.pass(link, binding, name);
  }),
  asDefault: withBinding((edge, binding) => {
    if (edge.from.exports.some(({ name }) => name === 'default')) return RE_EXPORTS.named(edge);
    const link = edge.link(
      're-export as default',
      `export { ${quoted(binding.name)} as default } from ${edge.path};`,
      binding,
    );
    edge.pass(link, binding, 'default');
  }, isValue),
  imported: withBinding((edge, binding) => {
    const name = passedName(binding);
    const text = `import { ${quoted(binding.name)} as $got } from ${edge.path}; export { $got as ${name} };`;
    edge.pass(edge.link('import, then export', text, binding), binding, name);
  }),
  star(edge) {
    const tags = edge.to.isPackage && !edge.to.isCommonJs ? ['export * from an ES package'] : [];
    const { id } = edge.link(['export *', ...tags], `export * from ${edge.path};`);
    const isNew = ({ name }) => name !== 'default' && !edge.from.exports.some((own) => own.name === name);
    const passed = edge.isCyclic ? [] : edge.to.exports.filter(isNew);
    edge.from.exports.push(...passed.map((one) => ({ ...one, needs: [id, ...one.needs], isHoisted: false })));
  },
  starAs: withBinding(
    (edge, binding) => {
      const { id, fill } = edge.link(
        ['export * as', ...edge.namespaceTags],
        `export * as @@space from ${edge.path};`,
        binding,
      );
      const use = (reference) => edge.usage(binding, memberOf(reference, binding.name));
      if (!edge.isCyclic) edge.from.exports.push({ name: fill('@@space'), use, needs: [id] });
    },
    (one) => isValue(one) && isInNamespace(one),
  ),
};

const required = (edge, object, { name, isSure }) =>
  edge.to.isWhole || (isSure && edge.to.isPackage) ? object : memberOf(object, name);

const REQUIRES = {
  bare: (edge) => edge.link('bare require', `require(${edge.path});`),
  whole: withBinding((edge, binding) => {
    const link = edge.link('require', `const $got = require(${edge.path});`, binding);
    edge.use(link, binding, required(edge, link.fill('$got'), binding));
  }),
  lazy: withBinding((edge, binding) => {
    const text = `later(() => trace(${binding.use(required(edge, `require(${edge.path})`, binding))}));`;
    edge.add('lazy require', text, binding);
  }),
  untaken: (edge) => edge.add('untaken require', `if (trace(false)) require(${edge.path});`),
};

const importEquals = withBinding((edge, binding) => {
  const link = edge.link('import = require', `import $got = require(${edge.path});`, binding);
  edge.use(link, binding, required(edge, link.fill('$got'), binding));
}, isValue);

function importLazily(edge, canAwait) {
  const { random, from, path } = edge;
  const binding = edge.pick((one) => isValue(one) && isInNamespace(one));
  const usage = binding ? edge.usage(binding, memberOf('all', binding.name)) : `'loaded'`;
  if (canAwait && !edge.isCyclic && random.chance(0.4))
    return edge.add(
      ['import()', 'top-level await'],
      `{ const all = await import(${path}); trace(${usage}); }`,
      binding,
    );
  const text = random.pick(
    [
      `later(async () => { trace('before'); const all = await import(${path}); trace(${usage}); });`,
      `later(() => { const loading = import(${path}).then((all) => trace(${usage})); trace('asked'); return loading; });`,
      `export const @@never = () => import(${path});`,
    ].slice(0, from.isCommonJs ? 2 : 3),
  );
  return edge.add('import()', text, binding);
}

/** Writes how `from` uses `to`, in one of the forms that both allow. */
function addEdge({ isLazy, canAwait, ...ends }) {
  const edge = new Edge(ends);
  const { random, setting, from, to } = ends;
  if (isLazy) return importLazily(edge, canAwait && !from.isCommonJs);
  if (!from.hasModuleSyntax) return random.pick(Object.values(REQUIRES))(edge);
  const canRequire = from.isCommonJs && ['nodenext', 'commonjs'].includes(setting.sources);
  if (canRequire && random.chance(0.3)) return importEquals(edge);
  if (to.isWhole) return random.pick([IMPORTS.bare, IMPORTS.named])(edge);
  if (to.isBuiltIn) return random.pick([IMPORTS.named, from.isSealed ? IMPORTS.namespace : RE_EXPORTS.named])(edge);
  // TypeScript 7 refuses `export *` of a module that assigns to `module.exports`.
  const stars = to.isSealed ? {} : { star: 4, starAs: 1 };
  if (!from.isSealed && random.chance(0.45))
    return RE_EXPORTS[random.weighted({ named: 3, asDefault: 1, imported: 1, ...stars })](edge);
  return IMPORTS[random.weighted({ bare: 3, named: 6, unused: 1, namespace: 2, keys: 1, whole: 1 })](edge);
}

module.exports = { addEdge };
