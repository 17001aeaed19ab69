import type { Node, Program } from 'estree';
import type MagicString from 'magic-string';
import type { Plugin } from 'rollup';
import { edit, isDeclaredIn, nodesAt, spanOf } from '../../../base/ast';
import { parseModule } from '../../../base/parse-module';
import { staticString } from '../../../base/static-string';
import type { Format } from '../../plan/types';
import type { JobContext } from '../job/context';
import { propertyOf } from '../order/values';

// The code that a linker writes uses globals. It renames the sources' variables that would hide them, but not all.

/** `new Promise(…)`, `Promise.all(…)` and `instanceof Promise` declare nothing. */
const MAY_DECLARE_PROMISE = /(?<!\b(?:new|instanceof) )\bPromise\b(?!\.)/;
const MERGE_HELPER = /^\s*function _mergeNamespaces\(n, m\) \{[^]*?!(?=Array\.isArray\(e\))/m;

/** The `import.meta` or `import()` at an offset, where the linker's code for it would find a local in place of a global. */
function hiddenAt(ast: Program, offset: number, format: Format): Node | undefined {
  const [node, ...above] = nodesAt(ast, offset + 'import'.length);
  const hides = (name: string): boolean => isDeclaredIn(above.slice(0, -1), name);
  // Only AMD rewrites an `import()` of a computed path.
  if (node?.type === 'ImportExpression')
    return hides('Promise') && (format === 'amd' || staticString(node.source) !== undefined) ? node : undefined;
  // Any module's top-level `location` is in the way too.
  if (node?.type !== 'MetaProperty' || !(format === 'umd' || hides('__filename'))) return undefined;
  const [parent] = above;
  if (parent?.type !== 'MemberExpression' || parent.object !== node) return node;
  const property = propertyOf(parent);
  return property === undefined ? node : /^(url$|ROLLUP_FILE_URL_)/.test(property) ? parent : undefined;
}

/** Moves an expression to a function at the end of its module, and calls that in its place. */
function moveOut(text: MagicString, node: Node, name: string, isUmd: boolean): void {
  const { start, end } = spanOf(node);
  if (node.type === 'ImportExpression' && staticString(node.source) === undefined) {
    const list = node.options ? 'id, options' : 'id';
    text.update(start, start + 'import'.length, name).append(`\nfunction ${name}(${list}) { return import(${list}); }`);
    return;
  }
  // A linker keeps a name free once code that stays uses the global.
  const claim = isUmd && node.type !== 'ImportExpression' ? 'arguments.length ? location : ' : '';
  text.appendLeft(start, `${name}()`);
  text.prependRight(start, `\nfunction ${name}() { return ${claim}`).appendLeft(end, '; }');
  if (end < text.original.length) text.move(start, end, text.original.length);
}

/** Keeps variables such as `location`, `Promise` and `Array` from standing in for the globals of those names. */
export function freeGlobals({ job }: JobContext): Plugin {
  const isUmd = job.format === 'umd';
  const keepsImports = job.format === 'esm' || job.format === 'system';
  return {
    name: 'free-globals',
    transform(code, id) {
      const mayHideMeta = !keepsImports && code.includes('import.meta') && (isUmd || code.includes('__filename'));
      const mayHideImport = /\bimport\s*[(/]/.test(code) && MAY_DECLARE_PROMISE.test(code);
      const ast = (mayHideMeta || mayHideImport) && parseModule(this, code, id);
      if (!ast) return null;
      const found = [...code.matchAll(/\bimport(?=\s*[(./])/g)].map(({ index }) => hiddenAt(ast, index, job.format));
      const hidden = new Set(found.filter((node) => node && (mayHideMeta || node.type === 'ImportExpression')));
      let count = 0;
      const fresh = (): string => (code.includes(`_outside${++count}`) ? fresh() : `_outside${count}`);
      return edit(code, (text) => hidden.forEach((node) => moveOut(text, node as Node, fresh(), isUmd)));
    },
    renderChunk(code) {
      const helper = code.includes('_mergeNamespaces') && /\bArray\b(?!\.)/.test(code) && MERGE_HELPER.exec(code);
      if (!helper) return null;
      const at = helper.index + helper[0].length;
      return edit(code, (text) => text.update(at, at + 'Array'.length, '[].constructor'));
    },
  };
}
