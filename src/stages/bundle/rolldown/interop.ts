import type { Node, Program } from 'estree';
import type { Plugin } from 'rolldown';
import type { InteropType, OutputOptions } from 'rollup';
import { parseAst } from 'rollup/parseAst';
import { edit, spanOf } from '../../../base/ast';
import { commonJsBody, factoryBody } from '../interop/chunk-body';
import { Declined } from '../job/declined';
import type { Scan } from '../scan';
import { encodedMap } from '../scan/maps';

const RUNTIME = /^\0rolldown\/runtime\.js$/;
const HELPER = 'export var __toESM =';

/** For each kind of `interop`, whether a required package is taken as an ES module's namespace. */
const IS_NAMESPACE: Record<InteropType, string> = {
  auto: 'mod && mod.__esModule',
  compat: `mod && typeof mod === 'object' && 'default' in mod`,
  esModule: 'true',
  default: 'false',
  defaultOnly: 'false',
};

/** Named imports are read from what this gives too, so it passes on what the package inherits. */
function helper(test: string): string {
  return `export function __toESM(mod, isWhole) {
  if (${test}) return mod;
  var all = Object.create(Object(mod), { default: { enumerable: true, value: mod } });
  for (var from = Object(mod); from && from !== Object.prototype; from = Object.getPrototypeOf(from))
    Object.getOwnPropertyNames(from).forEach(function (name) {
      if (!{}.hasOwnProperty.call(all, name))
        Object.defineProperty(all, name, { enumerable: {}.propertyIsEnumerable.call(mod, name), get: function () { return mod[name]; } });
    });
  return all;
}`;
}

/** The variable and the call in `react = __toESM(react)`. */
function conversionIn(statement: Node, code: string): [variable: string, call: Node][] {
  const set = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (set?.type !== 'AssignmentExpression' || set.right.type !== 'CallExpression' || set.left.type !== 'Identifier')
    return [];
  const { start, end } = spanOf(set.right.callee);
  return /\b__toESM(\$\d+)?$/.test(code.slice(start, end)) ? [[set.left.name, set.right]] : [];
}

/** Rolldown has no `interop`. This puts a helper of ours in the place of the one that finds a package's default export. */
export function interop(scan: Scan, { interop: given = 'auto', format }: OutputOptions): Plugin | undefined {
  const kindOf = (id: string): InteropType => (typeof given === 'function' ? given(id) : given);
  const converted = [...scan.modules.values()].flatMap(({ targets }) =>
    [...targets].flatMap(([{ kind, names }, { id, isExternal }]) =>
      isExternal && kind !== 'lazy' && (names.includes('default') || names.includes('*')) ? id : [],
    ),
  );
  const [first, second] = new Set(converted.map(kindOf));
  if (format === 'esm' || !first) return undefined;
  return {
    name: 'interop',
    transform: {
      filter: { id: RUNTIME },
      handler(code) {
        if (!code.includes(HELPER)) throw new Declined('this version of Rolldown has other helpers');
        // Only `auto` and `default` are ever mixed, and then each call says which it is.
        const test = second ? `!isWhole && ${IS_NAMESPACE.auto}` : IS_NAMESPACE[first];
        return { code: code.replace(HELPER, `${helper(test)}\nvar __unusedToESM =`), map: null };
      },
    },
    renderChunk(code, chunk) {
      if (!second || !code.includes('__toESM')) return null;
      const facts = { ...chunk, importedBindings: {} };
      const { statements, dependencies } = (format === 'cjs' ? commonJsBody : factoryBody)(
        parseAst(code) as Program,
        facts,
      );
      const edited = edit(code, (text) => {
        for (const [variable, call] of statements.flatMap((one) => conversionIn(one, code))) {
          const { start, end } = spanOf(call);
          const isWhole = kindOf(dependencies.get(variable) ?? '') === 'default';
          text.update(code.indexOf('(', start), end, `(${variable}, ${isWhole})`);
        }
      });
      return edited && { code: edited.code, map: encodedMap(edited.map) };
    },
  };
}
