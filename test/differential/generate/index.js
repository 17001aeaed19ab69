const { AXES, sampleSetting } = require('../axes');
const { createRandom } = require('../random');
const { addBody } = require('./body');
const { addExports } = require('./exports');
const { addEdge } = require('./imports');
const { Module } = require('./module');
const { BUILT_IN, PACKAGES } = require('./packages');
const { addOddPath } = require('./paths');

function createModules(random, setting) {
  let statements = 0;
  const nextId = () => `s${++statements}`;
  const isMixed = random.chance(0.45);
  // Under `module: commonjs` every module is CommonJS, so there is no place for an `.mts` file.
  const extensions = isMixed
    ? { ts: 5, mts: setting.sources === 'commonjs' ? 0 : 1, js: 1, cts: 2, cjs: 2 }
    : { ts: 1 };
  return random.times(2, 7, (index) => {
    const folder = index > 0 && random.chance(0.2) ? 'deep/' : '';
    const extension = index === 0 && random.chance(0.7) ? 'ts' : random.weighted(extensions);
    return new Module(`src/${folder}m${index}.${extension}`, nextId);
  });
}

/** Who imports whom. Most edges lead to a later module, and those that lead back make cycles. */
function createEdges(random, modules, setting) {
  const hasCycles = random.chance(0.35);
  const canLoad = (from, to) => !from.isCommonJs || to.isCommonJs;
  const packages = [...PACKAGES, ...(AXES.format[setting.format].isForPages ? [] : [BUILT_IN])];
  const pairs = modules.flatMap((to, index) => {
    const earlier = modules.slice(0, index).filter((from) => canLoad(from, to));
    const later = hasCycles ? modules.slice(index + 1).filter((from) => canLoad(from, to)) : [];
    const importers = [
      ...(earlier.length > 0 ? random.times(1, 3, () => random.pick(earlier)) : []),
      ...later.filter(() => random.chance(0.25)),
    ];
    const used = packages.filter((one) => canLoad(to, one) && random.chance(0.07));
    return [...importers.map((from) => ({ from, to })), ...used.map((one) => ({ from: to, to: one }))];
  });
  const reaches = (start, goal, seen = new Set()) =>
    start === goal ||
    (!seen.has(start) && seen.add(start) && pairs.some(({ from, to }) => from === start && reaches(to, goal, seen)));
  return pairs.map(({ from, to }) => ({ from, to, isCyclic: reaches(to, from), isLazy: random.chance(0.12) }));
}

/**
 * The trial with that number: a program, and the one setting to build it with. It is plain data.
 * `entries` are in the order in which the consumer loads them.
 */
function generate(seed, index, fixed) {
  const random = createRandom(seed, index);
  const setting = sampleSetting(random, fixed);
  const format = AXES.format[setting.format];
  const canAwait =
    Boolean(format.canAwait) &&
    setting.sources !== 'commonjs' &&
    AXES.syntax[setting.syntax].year >= 2017 &&
    random.chance(0.3);

  const modules = createModules(random, setting);
  const edges = createEdges(random, modules, setting);
  const taken = new Set();
  for (const module of modules) {
    addExports(random, module, taken);
    addBody(random, module, setting, canAwait);
    module.body = random.shuffle(module.body);
  }
  // From the leaves up, so that what a module re-exports can be passed on again.
  for (const module of modules.toReversed()) {
    for (const edge of random.shuffle(edges.filter(({ from }) => from === module)))
      addEdge({ random, setting, canAwait, ...edge });
  }

  // A file for a page holds its own copy of each module, so two of them would not share state as the sources do.
  const more = format.isForPages ? [] : modules.slice(1).filter(() => random.chance(0.2));
  const entries = random.shuffle([modules[0], ...more.slice(0, 2)]).map(({ file }) => file);
  const odd = random.chance(0.08) ? addOddPath(random, random.pick(modules), setting, modules.length) : [];
  const statements = [...modules, ...odd].flatMap((module) => module.statements);
  return { seed, index, setting, entries, statements };
}

module.exports = { generate };
