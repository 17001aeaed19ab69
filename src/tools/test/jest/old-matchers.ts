// Runs inside each test file's sandbox. It brings back the short names of matchers, which Jest 30 has removed.

type Matcher = (this: { promise?: string }, received: unknown, ...expected: unknown[]) => unknown;
type Matchers = Record<string, Matcher | undefined>;

const ALIASES = {
  toBeCalled: 'toHaveBeenCalled',
  toBeCalledTimes: 'toHaveBeenCalledTimes',
  toBeCalledWith: 'toHaveBeenCalledWith',
  lastCalledWith: 'toHaveBeenLastCalledWith',
  nthCalledWith: 'toHaveBeenNthCalledWith',
  toReturn: 'toHaveReturned',
  toReturnTimes: 'toHaveReturnedTimes',
  toReturnWith: 'toHaveReturnedWith',
  lastReturnedWith: 'toHaveLastReturnedWith',
  nthReturnedWith: 'toHaveNthReturnedWith',
};

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest supplies it; it is not a package of ours
const { expect } = require('@jest/globals') as { expect: { extend(matchers: Matchers): void } };
const { types } = process.getBuiltinModule('node:util');
const registry = globalThis as Record<symbol, { matchers: Matchers } | undefined>;
const known = registry[Symbol.for('$$jest-matchers-object')]?.matchers ?? {};

/** After `rejects`, Jest hands a reason to `toThrow` alone. Here it is thrown again, if it is an error. */
const toThrowError: Matcher = function (received, ...expected) {
  const rethrow = (): void => {
    if (types.isNativeError(received) || received instanceof Error) throw received;
  };
  return known.toThrow?.call(this, this.promise && typeof received !== 'function' ? rethrow : received, ...expected);
};

/** Jest marks a matcher's function as its own, so it cannot serve under a second name. */
function aliasOf(name: string): Matcher {
  return function (...args) {
    return known[name]?.apply(this, args);
  };
}

const aliases = Object.entries(ALIASES).map(([alias, name]) => [alias, aliasOf(name)] as const);
const missing = [...aliases, ['toThrowError', toThrowError] as const].filter(([alias]) => !known[alias]);
expect.extend(Object.fromEntries(missing));

export {};
