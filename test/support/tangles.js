// Small graphs of ES modules that import each other in cycles, in every way that passes a name on.
const { createRandom } = require('../differential/random');

const KINDS = { bare: 2, read: 4, named: 3, star: 4, space: 1, member: 1, byDefault: 1, lazy: 1 };
const SIZE = 6;
const ENTRIES = 3;

function runOrder(modules, at, seen = new Set()) {
  if (seen.has(at)) return [];
  seen.add(at);
  const loads = modules[at]?.edges.filter(({ kind }) => kind !== 'lazy') ?? [];
  return [...loads.flatMap(({ to }) => runOrder(modules, to, seen)), at];
}

/** Gives each module its `names`, each with the module that declares it. The one past the last is a package. */
function nameAll(modules, random) {
  const namesOf = (at) => modules[at]?.names ?? new Map([['ofPackage', SIZE]]);
  for (const [at, module] of modules.entries()) module.names = new Map([[`own${at}`, at]]);
  for (let round = 0; round < SIZE; round++) {
    for (const [at, { edges, names }] of modules.entries()) {
      for (const [n, edge] of edges.entries()) {
        if (edge.kind === 'star')
          for (const [name, owner] of [...namesOf(edge.to)]) if (name !== 'default') names.set(name, owner);
        if (round !== ({ byDefault: 0, named: 1 }[edge.kind] ?? SIZE - 1)) continue;
        [edge.name, edge.owner] = random.pick([...namesOf(edge.to)]);
        if (edge.kind === 'named') names.set(`passed${at}_${n}`, edge.owner);
        edge.isDefault = edge.kind === 'byDefault' && !names.has('default');
        if (edge.isDefault) names.set('default', edge.owner);
      }
    }
  }
}

function codeOf(id, modules, at) {
  const orders = modules.map((_, start) => runOrder(modules, start));
  const hasRun = (owner) => orders.every((order) => !order.includes(at) || order.indexOf(owner) < order.indexOf(at));
  const lines = modules[at].edges.map(({ kind, to, name, owner, isDefault }, n) => {
    const from = to < SIZE ? `'./m${to}.js'` : `'dep/${id}.js'`;
    const read = `say('${id}', 'm${at} reads', got${n})`;
    return {
      member: `import * as all${n} from ${from}; later(() => say('${id}', 'm${at} finds', all${n}[['${name}']]));`,
      byDefault: `export { ${name} as ${isDefault ? 'default' : `named${at}_${n}`} } from ${from};`,
      bare: `import ${from};`,
      read: `import { ${name} as got${n} } from ${from}; ${hasRun(owner) ? read : `later(() => ${read})`};`,
      named: `export { ${name} as passed${at}_${n} } from ${from};`,
      star: `export * from ${from};`,
      space: `export * as space${at}_${n} from ${from};`,
      lazy: to < SIZE ? `later(async () => say('${id}', 'm${at} waits for', (await import(${from})).own${to}));` : '',
    }[kind];
  });
  return [...lines, `export const own${at} = ${at};`, modules[at].isLoud ? `say('${id}', 'm${at}');` : ''].join('\n');
}

/** The files of `count` graphs that share nothing, and the entries of each. They call the globals `say` and `later`. */
function tangles(seed, count) {
  const files = {};
  const entries = [];
  for (let index = 0; index < count; index++) {
    const random = createRandom(seed, index);
    const id = `g${index}`;
    const edge = () => ({ kind: random.weighted(KINDS), to: random.pick([...Array(SIZE + 1).keys()]) });
    const modules = random.times(SIZE, SIZE, () => ({ edges: random.times(0, 3, edge), isLoud: random.chance(0.7) }));
    nameAll(modules, random);
    for (const at of modules.keys()) files[`src/${id}/m${at}.js`] = codeOf(id, modules, at);
    files[`node_modules/dep/${id}.js`] = `say('${id}', 'package'); exports.ofPackage = 'package';`;
    entries.push([...Array(ENTRIES).keys()].map((at) => `${id}/m${at}`));
  }
  return { files, entries };
}

module.exports = { tangles };
