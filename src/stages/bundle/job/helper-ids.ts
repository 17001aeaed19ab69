// The modules that plugins/helpers.ts supplies.
export const TSLIB = '\0tslib.js';
export const JSX_RUNTIME = '\0jsx-runtime.js';
export const BABEL_HELPERS = '\0rollupPluginBabelHelpers.js';
export const POWER = '\0power.js';

/** Whether a module is one of the above, which are ES5 already. */
export function isHelper(id: string): boolean {
  return [TSLIB, JSX_RUNTIME, BABEL_HELPERS, POWER].includes(id);
}
