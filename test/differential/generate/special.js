const { AXES } = require('../axes');

const isEsm = (module, setting) => !module.isCommonJs && setting.sources !== 'commonjs';
const isForNode = (setting) => !AXES.format[setting.format].isForPages;
const INVARIANT = `function invariant(ok: any, message?: any) { if (!ok) throw new Error(message ?? 'own, bare'); }`;
const WARNING = `function warning(ok: any, message?: any) { if (!ok || !message) return trace(ok, message); }`;

/**
 * Statements for the top of a module that only some modules or settings can hold, each at most once in a module.
 * Where the manual promises a rewrite, `development` and `production` give what the statement then means, and
 * the reference is compiled from that.
 */
const SPECIAL = {
  'top-level this': { text: `trace(typeof this);`, fits: isEsm },
  // The CommonJS of `tsc` loses these comments.
  'hint for a bundler': {
    text: `const $load = (url) => import(/* webpackIgnore: true */ /* @vite-ignore */ url); trace(/webpackIgnore/.test(String($load)));`,
    fits: isEsm,
  },
  'strict mode': { text: `trace((function (this: any) { return typeof this; })());`, fits: (module) => module.isTyped },
  bigint: { text: `trace(10n ** 18n, -7n / 2n);`, fits: (_, { syntax }) => AXES.syntax[syntax].year >= 2020 },
  namespace: {
    text: `namespace $Outer.Inner { export let n = trace(1); } namespace $Outer { import In = Inner; export const m = ++In.n; } trace($Outer);`,
    fits: (module) => module.isTyped,
  },
  'top-level names of globals': {
    text: `const Date = 'mine', Boolean = 'mine', parseFloat = 'mine'; trace(Date, Boolean, parseFloat);`,
  },
  'import.meta.url': {
    text: `later(() => trace(/^file:/.test(import.meta.url)));`,
    fits: (module, setting) => isEsm(module, setting) && isForNode(setting),
    needsFile: true,
  },
  'import.meta.resolve': {
    text: `later(() => trace(import.meta.resolve('node:os')));`,
    fits: (module, setting) => isEsm(module, setting) && isForNode(setting),
    needsFile: true,
  },
  __dirname: {
    text: `later(() => trace(typeof __dirname, __filename.length > 0));`,
    fits: (module, setting) => module.isCommonJs && isForNode(setting),
    needsFile: true,
  },
  'computed require of a package': {
    text: `later(() => trace(require(trace('plain')).plainValue));`,
    fits: (module, setting) => module.isCommonJs && isForNode(setting),
    needsFile: true,
  },
  'computed import() of a package': {
    text: `later(async () => trace((await import(trace('node:os'))).EOL));`,
    fits: (_, setting) => isForNode(setting),
    needsFile: true,
  },
  'globals that others hide': {
    text: `trace(typeof Date, typeof Boolean, typeof parseFloat);`,
    once: 'top-level names of globals',
  },
  __DEV__: { text: `trace(__DEV__);`, development: `trace(true);`, production: `trace(false);` },
  invariant: {
    once: 'invariant',
    text: `${INVARIANT} later(() => { invariant(trace(1), 'own, unsaid'); invariant(trace(0), 'own, said'); });`,
    production: `${INVARIANT} later(() => { invariant(trace(1)); invariant(trace(0)); });`,
  },
  'invariant of another form': {
    once: 'invariant',
    text: `function invariant(state: any) { trace(state); } later(() => { invariant({ n: 1 }); });`,
  },
  warning: {
    once: 'warning',
    text: `${WARNING} later(() => { warning(false, 'said'); trace(warning(false, 'used')); });`,
    production: `${WARNING} later(() => { trace(warning(false, 'used')); });`,
  },
  'warning of another form': {
    once: 'warning',
    text: `${WARNING} later(() => { warning(new Error('own')); warning('text'); });`,
  },
};

function addSpecial(random, module, setting) {
  const [kind, { text, fits, once = kind, needsFile, ...meanings }] = random.pick(Object.entries(SPECIAL));
  if (fits?.(module, setting) === false || module.has.has(once)) return;
  module.has.add(once);
  module.add([kind, ...(needsFile ? ['needs its file'] : [])], text, meanings);
}

module.exports = { addSpecial };
