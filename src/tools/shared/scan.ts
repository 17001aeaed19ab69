import type { Identifier, Literal, Node, Program } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { childrenOf, findGlobals, spanOf } from '../../base/ast';

export interface Import {
  specifier: string;
  /** `require` tries endings, which `import` does not. */
  byRequire: boolean;
  /** The code is ready for it to fail: it stands in a `try`, or has a `.catch`. */
  guarded: boolean;
  /** Whether all its names are passed on, by `export *`. */
  star?: boolean;
}

/** What a built file says, without running it. */
export interface Scanned {
  imports: Import[];
  /** Undefined unless it is an ES module. */
  exports?: string[];
  strings: string[];
  /** Whether it reads a `__DEV__` that nothing defines. */
  readsDev: boolean;
}

function textOf(node: Node | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function exportName(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}

function boundNames(node: Node | null | undefined): string[] {
  if (!node) return [];
  if (node.type === 'Identifier') return [node.name];
  if ('id' in node) return boundNames(node.id);
  if (node.type === 'Property') return boundNames(node.value);
  return node.type === 'AssignmentPattern' ? boundNames(node.left) : childrenOf(node).flatMap(boundNames);
}

function exportsOf({ body }: Program): string[] | undefined {
  if (!body.some(({ type }) => /^(Import|Export)/.test(type))) return undefined;
  return body.flatMap((node) => {
    if (node.type === 'ExportDefaultDeclaration') return ['default'];
    if (node.type === 'ExportAllDeclaration') return node.exported ? [exportName(node.exported)] : [];
    if (node.type !== 'ExportNamedDeclaration') return [];
    return [...boundNames(node.declaration), ...node.specifiers.map(({ exported }) => exportName(exported))];
  });
}

function readsDev(ast: Program, code: string): boolean {
  const uses = findGlobals(ast, code, ['__DEV__']);
  const isProbed = uses.some(([, parent]) => parent?.type === 'UnaryExpression' && parent.operator === 'typeof');
  return uses.length > 0 && !isProbed && !/\.__DEV__\s*(\?\?|\|\|)?=[^=]/.test(code);
}

/** Undefined if the code does not parse, which loading it will report. */
export function scan(code: string): Scanned | undefined {
  let ast: Program;
  try {
    ast = parseAst(code, { allowReturnOutsideFunction: true });
  } catch {
    return undefined;
  }
  const imports: Import[] = [];
  const strings: string[] = [];
  const pending = [{ node: ast as Node, guarded: false, ownRequire: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, guarded } = next;
    // A bundle from browserify or AMD passes a `require` of its own to each module.
    const ownRequire = next.ownRequire || ('params' in node && node.params.flatMap(boundNames).includes('require'));
    const byRequire =
      node.type === 'CallExpression' &&
      node.callee.type === 'Identifier' &&
      node.callee.name === 'require' &&
      !ownRequire;
    const specifier = textOf(byRequire ? node.arguments[0] : 'source' in node ? (node.source ?? undefined) : undefined);
    const star = node.type === 'ExportAllDeclaration' && !node.exported;
    if (specifier !== undefined) imports.push({ specifier, byRequire, guarded, star });
    if (node.type === 'Literal' && typeof node.value === 'string') strings.push(node.value);
    if (node.type === 'TemplateElement') strings.push(node.value.cooked ?? '');

    const callee = node.type === 'CallExpression' && node.callee.type === 'MemberExpression' ? node.callee : undefined;
    const method = callee && code.slice(spanOf(callee.property).start, spanOf(callee.property).end);
    const isCaught = method === 'catch' || (method === 'then' && 'arguments' in node && node.arguments.length > 1);
    const protectedChild = node.type === 'TryStatement' && node.handler ? node.block : isCaught ? callee : undefined;
    for (const child of childrenOf(node).reverse()) {
      pending.push({ node: child, guarded: guarded || child === protectedChild, ownRequire });
    }
  }
  return { imports, exports: exportsOf(ast), strings, readsDev: readsDev(ast, code) };
}
