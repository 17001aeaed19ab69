const { AXES } = require('./axes');

const isBundled = ({ consumer }) => consumer === 'esbuild' || consumer === 'webpack';
const isForPages = ({ format }) => Boolean(AXES.format[format].isForPages);
const isAboutOrder = ({ aspect }) => ['order', 'effect', 'error'].includes(aspect);

/** A warning about order names two modules. Where the later one is a package, its imports are what is out of place. */
function misplaced({ problem }, statement, statements) {
  const name = /runs before (\w+) in/.exec(problem)?.[1];
  const imports = statements.filter(({ tags }) => tags.includes(`package ${name}`));
  return imports.length > 0 ? imports : [statement];
}
const OUT_OF_ORDER = { warning: /runs before .* in the sources, but after it/, covers: misplaced };
/** Outside `nodenext`, the build gives the default that the types say, and Node running the output of `tsc` does not. */
const MARKED_DEFAULT = {
  manual: /A default import of a CommonJS module is its `exports.default`/,
  when: ({ sources }) => sources === 'bundler' || sources === 'typeless',
};

/**
 * The differences that the product owns up to. Each concerns the statements with one of its `tags`. It holds where the
 * build has a `warning` of those words at the very line of such a statement, or where the `manual` of the tsx-pack on
 * trial has those words. `when` narrows it to the settings and differences in which it can arise.
 */
const EXCUSES = {
  'warned: top-level await beside a sibling': { tags: ['top-level await'], warning: /top-level await holds up/ },
  'warned: lazy module in a single file': { tags: ['import()'], warning: /is imported lazily, but/, when: isForPages },
  'warned: order in a file for pages': { ...OUT_OF_ORDER, when: (all) => isAboutOrder(all) && isForPages(all) },
  'warned: lazy require of an ES module': { tags: ['lazy require of an ES module'], warning: /requires .* lazily/ },
  'warned: require that a bundle runs sooner': {
    tags: ['of CommonJS'],
    warning: /requires .* (after other code has run|lazily)/,
  },
  'warned: computed path': {
    tags: ['import() of a computed path', 'require of a computed path'],
    warning: /of a computed path is not bundled/,
  },
  'warned: default import that differs between formats': {
    tags: ['default of a CommonJS package'],
    warning: /default import of .* differs between formats/,
  },
  'warned: what only Node supplies': {
    tags: ['needs its file'],
    warning: /uses .*(require|__dirname|__filename).*, which|import\.meta\.\w+ is undefined in/,
  },
  'warned: statement before an import': { warning: /runs after the code above this import/, when: isAboutOrder },
  'warned: cycle of export * that takes in a package': {
    tags: ['export *'],
    warning: /this export \* leads back here/,
    when: isForPages,
  },
  'warned: export * that tsc runs too soon': {
    tags: ['export *'],
    warning: /this export \* misses names of/,
    when: ({ sources }) => sources === 'commonjs',
  },
  'warned: read before its module has run': { warning: /before that module has run/ },
  'warned: read before its declaration': {
    tags: ['throw: read before its line'],
    warning: /before its declaration has run/,
  },
  'warned: export of a .cts file that changes': { warning: /changes after this .cts file has loaded/ },
  'warned: dropped directive': { tags: ['directive'], warning: /the directive .* is dropped/ },

  'manual: pure mark on a foreign call': {
    tags: ['export made by a foreign function', 'export with a static effect', 'export enum with an effect'],
    manual: /or of a global, is trusted when its value is used/,
    when: isBundled,
  },
  'manual: default of a CommonJS source': {
    ...MARKED_DEFAULT,
    tags: ['default of a CommonJS source', 'namespace of a .cts file'],
  },
  // Node's `import` cannot see the getter that `tsc` writes for it.
  'manual: name that a .cts file declares': {
    tags: ['default passed on by a .cts file'],
    manual: /has the names and the\s+default that it declares/,
    when: (all) => MARKED_DEFAULT.when(all) && all.aspect !== 'order',
  },
  'manual: default of a CommonJS package': {
    ...MARKED_DEFAULT,
    tags: ['default of a CommonJS package'],
    // Where two formats would differ, or a loader decides, only the warning will do.
    when: (all) => MARKED_DEFAULT.when(all) && (!['dual', 'system'].includes(all.format) || all.packages === 'inlined'),
  },
};

module.exports = { EXCUSES };
