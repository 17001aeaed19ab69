const { AXES } = require('../axes');
const { Module } = require('./module');

/** Ways to load a module that a bundler cannot follow, or cannot delay. Each gets the path of that module. */
const WAYS = {
  'import() of a computed path': {
    extension: 'ts',
    fits: (from) => !from.isCommonJs,
    text: (path) => `later(async () => trace((await import(\`${path.replace(/m(\d+)/, "m${trace('$1')}")}\`)).n));`,
  },
  'require of a computed path': {
    extension: 'cjs',
    fits: (from) => from.isCommonJs,
    text: (path) => `later(() => trace(require(\`${path.replace(/m(\d+)/, "m${trace('$1')}")}\`).n));`,
  },
  'lazy require of an ES module': {
    extension: 'ts',
    fits: (from) => from.isCommonJs,
    text: (path) => `later(() => trace(require('${path}').n));`,
  },
};

/** Adds one such load to `from`, and gives the new modules that it leads to. */
function addOddPath(random, from, setting, number) {
  const [kind, { extension, fits, text }] = random.pick(Object.entries(WAYS));
  if (!fits(from) || AXES.format[setting.format].isForPages) return [];
  const to = new Module(`src/m${number}.${extension}`, from.nextId);
  const { id } = to.add('effect', `trace('${to.file}'); ${to.isCommonJs ? 'exports.n' : 'export const n'} = 1;`);
  from.add([kind, 'needs its file'], text(to.specifier(from)), { needs: [id], loads: to.file });
  return [to];
}

module.exports = { addOddPath };
