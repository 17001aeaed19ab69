import { readFileSync } from 'node:fs';
import { parseSync, traverse, types as t } from '@babel/core';
import { isFile } from '../../../base/paths';
import { isRelative } from '../../../stages/project/resolve';
import { passOptions } from '../transform/babel-options';
import type { Loaded } from './types';

// Vitest would leave a CommonJS file to Node, where `vi.mock` and `vi.resetModules` do not reach it, and where it would
// get another copy of a package than the tests do. So its text runs, unchanged, inside an ES module.

/** Asks for a built CommonJS file as a module that exports `load()`, which runs it once, as `require` does. */
export const REQUIRED = '?tsx-pack-required';

const quote = (text: string): string => JSON.stringify(text);

/** Code that gives interop.ts, past any mock. */
const INTEROP = `process.getBuiltinModule('node:module').createRequire(${quote(require.resolve('./interop'))})('./interop')`;

/** What a CommonJS file requires: its neighbours, and the packages that it cannot start without. Undefined for ESM. */
function requiresOf(code: string): string[] | undefined {
  const ast = parseSync(code, passOptions({}));
  if (!ast || ast.program.sourceType === 'module') return undefined;
  const found = new Set<string>();
  traverse(ast, {
    CallExpression(call) {
      const [first] = call.node.arguments;
      if (!t.isIdentifier(call.node.callee, { name: 'require' }) || !t.isStringLiteral(first)) return;
      if (call.scope.getBinding('require')) return;
      const isOptional = call.findParent((one) => one.isFunction() || one.isTryStatement() || one.isConditional());
      if (!isOptional || isNeighbour(first.value)) found.add(first.value);
    },
  });
  return [...found];
}

function isNeighbour(specifier: string): boolean {
  return isRelative(specifier) && /\.c?js$/.test(specifier);
}

/** The text of a module that has the exports of a CommonJS file, all of them and live, as Vite's modules hold them. */
function facade(file: string): string {
  return `import { load } from ${quote(file + REQUIRED)};
${INTEROP}.expose(load(), __vite_ssr_exports__);`;
}

/** One line, which goes before the file's own text. */
function opening(file: string, specifiers: readonly string[]): string {
  const imports = specifiers.map(
    (one, at) => `import * as __${at} from ${quote(isNeighbour(one) ? one + REQUIRED : one)};`,
  );
  const table = specifiers.map(
    (one, at) => `[${quote(one)}, ${isNeighbour(one) ? `() => __${at}.load()` : `__${at}`}]`,
  );
  const load = `export function load() { return (__load ??= ${INTEROP}.loader(${quote(file)}, __body, [${table.join()}]))(); }`;
  return `${imports.join('')} var __load; ${load} function __body(exports, require, module) {`;
}

/** A built JavaScript file. `isRequired` is whether its id ends in `REQUIRED`. */
export function loadBuilt(file: string, isRequired: boolean): Loaded {
  const code = readFileSync(file, 'utf8');
  const map = isFile(`${file}.map`) ? (JSON.parse(readFileSync(`${file}.map`, 'utf8')) as { mappings: string }) : null;
  const specifiers = file.endsWith('.mjs') ? undefined : requiresOf(code);
  if (!specifiers) return { code, map };
  if (!isRequired) return { code: facade(file), map: { mappings: '' } };
  return {
    code: `${opening(file, specifiers)}\n${code.replace(/^#!/, '//')}\n}`,
    map: map && { ...map, mappings: `;${map.mappings}` },
  };
}
