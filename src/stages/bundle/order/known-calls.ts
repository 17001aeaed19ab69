// What calls do that lead out of the bundle, by their names.

/** Globals whose functions only compute, but for `CHANGES_ARGUMENT`. */
export const COMPUTES = new RegExp(
  '^(Object|Reflect|Function|Symbol|Boolean|Number|BigInt|String|RegExp|Date|Math|JSON|Intl|Promise|Proxy|URL|require' +
    '|(Weak)?(Map|Set|Ref)|\\w*Array(Buffer)?|\\w*Error|Buffer|Text(En|De)coder|parse(Int|Float)|is(NaN|Finite)' +
    '|(en|de)codeURI(Component)?|atob|btoa|structuredClone)$',
);

/** The functions of `Object` and `Reflect` that change their first argument. */
export const CHANGES_ARGUMENT = /^(assign|definePropert(y|ies)|deleteProperty|set|setPrototypeOf|freeze|seal)$/;

/** The methods of arrays and collections that change them. */
export const CHANGES_RECEIVER = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear)$/;

/** Methods that call the function that they are given, and change nothing themselves. */
export const CALLS_BACK =
  /^(forEach|map|flatMap|filter|reduce(Right)?|some|every|find\w*|from|replace(All)?|then|catch|finally)$/;

/** Methods whose result is all that they are called for. */
export const ONLY_ASKS = new RegExp(
  '^((get|has|is|to|create|match|query|supports)([A-Z]\\w*)?|bind|test|includes|(lastI|i)ndexOf|(starts|ends)With' +
    '|split|slice|substring|concat|join|trim|repeat|char(Code)?At|at|keys|values|entries|now|cwd|resolve)$',
);

/** Packages whose functions, when called for a value, are known to give the same whenever they are called. */
export const STATELESS_PACKAGE = /^(react|react-dom|preact|vue|solid-js|tslib|lodash(-es)?)(\/|$)/;
