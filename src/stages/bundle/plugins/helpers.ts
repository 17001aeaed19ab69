import { readFileSync } from 'node:fs';
import type { Plugin } from 'rollup';
import { helpersCode, isHelpersId } from '../interop/required-helpers';
import type { JobContext } from '../job/context';
import { shimsJsxRuntime } from '../job/externals';
import { BABEL_HELPERS, JSX_RUNTIME, POWER, TSLIB } from '../job/helper-ids';

const JSX_RUNTIME_CODE = `import { createElement } from 'react';
export { Fragment } from 'react';
function split(props, key) {
  var rest = {};
  for (var name in props) if (name !== 'children') rest[name] = props[name];
  if (key !== undefined) rest.key = key;
  return rest;
}
export function jsx(type, props, key) {
  return 'children' in props ? createElement(type, split(props, key), props.children) : createElement(type, split(props, key));
}
export function jsxs(type, props, key) {
  return createElement.apply(null, [type, split(props, key)].concat(props.children));
}
`;

const POWER_CODE = `export default function power(base, exponent) {
  if (typeof base !== 'bigint' || typeof exponent !== 'bigint') return Math.pow(base, exponent);
  if (exponent < 0) throw new RangeError('Exponent must be non-negative');
  for (var result = BigInt(1), two = BigInt(2); exponent > 0; exponent /= two) {
    if (exponent % two) result *= base;
    if (exponent > 1) base *= base;
  }
  return result;
}
`;

function tslibCode(): string {
  return (
    readFileSync(require.resolve('tslib/tslib.es6.mjs'), 'utf8')
      .replaceAll('\r\n', '\n')
      .replace(/^(\s*\/\*[^]*?\*\/)+/, '')
      // Rollup counts reading this global as an effect, and would keep the statement in every bundle.
      .replace(/(var _SuppressedError = )([^]*?\n});/, '$1/*#__PURE__*/ (function () { return $2; })();')
  );
}

/** Supplies the run-time helpers that lowered syntax needs, once a bundle, so that the package depends on none. */
export function helpers(context: JobContext): Plugin {
  return {
    name: 'helpers',
    resolveId(id) {
      if (id === 'tslib') return TSLIB;
      if (shimsJsxRuntime(context, id)) return JSX_RUNTIME;
      return id === BABEL_HELPERS || id === POWER ? id : null;
    },
    load(id) {
      if (id === TSLIB) return context.memo(id, '', tslibCode);
      if (isHelpersId(id)) return helpersCode(id, context.memo(TSLIB, '', tslibCode));
      if (id === JSX_RUNTIME) return JSX_RUNTIME_CODE;
      if (id === POWER) return POWER_CODE;
      if (id !== BABEL_HELPERS) return null;
      return context.memo(id, '', async () => {
        const core = (await import('@babel/core')) as unknown as {
          buildExternalHelpers(only: null, as: string): string;
        };
        return core.buildExternalHelpers(null, 'module');
      });
    },
  };
}
