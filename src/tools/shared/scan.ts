import type { Identifier, Literal, Node, Program } from 'estree';
import { childrenOf, findGlobals } from '../../base/ast';
import { parseScript } from './parse-script';
import { pointerAt, textOf, type Pointer } from './scan-paths';
import { boundNames, GLOBAL_LOADERS, isRequire, lastName, loadersInside, type Loaders } from './scan-requires';

export interface Import {
  specifier: string;
  /** `require` tries endings, which `import` does not. */
  byRequire: boolean;
  /** The code is ready for it to fail: it stands in a `try`, or has a `.catch`. */
  guarded: boolean;
  /** Whether it is an `import()`, which fails only when it is reached. */
  isLazy?: boolean;
  /** Whether an `import()` has a second argument. */
  hasAttributes?: boolean;
  /** Whether all its names are passed on, by `export *`. */
  star?: boolean;
}

/** What a built file says, without running it. */
export interface Scanned {
  imports: Import[];
  pointers: Pointer[];
  /** Undefined unless it is an ES module. */
  exports?: string[];
  strings: string[];
  /** Whether it reads a `__DEV__` that nothing defines. */
  readsDev: boolean;
}

export function exportName(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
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

/** What a node loads or resolves, if it does. */
function importAt(node: Node, loaders: Loaders): Omit<Import, 'guarded'> | undefined {
  if (node.type !== 'CallExpression') {
    const specifier = 'source' in node ? textOf(node.source ?? undefined) : undefined;
    const star = node.type === 'ExportAllDeclaration' && !node.exported;
    const isLazy = node.type === 'ImportExpression';
    const hasAttributes = isLazy && node.options ? true : undefined;
    return specifier === undefined ? undefined : { specifier, byRequire: false, star, isLazy, hasAttributes };
  }
  const { callee, arguments: args } = node;
  // With a second argument, `resolve` looks from somewhere else.
  const resolver =
    callee.type === 'MemberExpression' && lastName(callee) === 'resolve' && args.length === 1
      ? callee.object
      : undefined;
  const byRequire = isRequire(resolver ?? callee, loaders);
  const specifier = byRequire || resolver?.type === 'MetaProperty' ? textOf(args[0]) : undefined;
  return specifier === undefined ? undefined : { specifier, byRequire };
}

/** Undefined if the code does not parse, which loading it will report. */
export function scan(code: string): Scanned | undefined {
  let ast: Program;
  try {
    ast = parseScript(code);
  } catch {
    return undefined;
  }
  const imports: Import[] = [];
  const strings: string[] = [];
  const pointers: Pointer[] = [];
  const pending: { node: Node; parent?: Node; guarded: boolean; outer: Loaders }[] = [
    { node: ast, guarded: false, outer: GLOBAL_LOADERS },
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, parent, guarded, outer } = next;
    const loaders = loadersInside(node, outer);
    const [imported, pointer] = [importAt(node, loaders), pointerAt(node, parent)];
    if (imported) imports.push({ ...imported, guarded });
    if (pointer) pointers.push({ ...pointer, isNeeded: pointer.isNeeded && !guarded });
    if (node.type === 'Literal' && typeof node.value === 'string') strings.push(node.value);
    if (node.type === 'TemplateElement') strings.push(node.value.cooked ?? '');

    const callee = node.type === 'CallExpression' && node.callee.type === 'MemberExpression' ? node.callee : undefined;
    const method = lastName(callee);
    const isCaught = method === 'catch' || (method === 'then' && 'arguments' in node && node.arguments.length > 1);
    const protectedChild = node.type === 'TryStatement' && node.handler ? node.block : isCaught ? callee : undefined;
    for (const child of childrenOf(node).reverse()) {
      pending.push({ node: child, parent: node, guarded: guarded || child === protectedChild, outer: loaders });
    }
  }
  return { imports, pointers, exports: exportsOf(ast), strings, readsDev: readsDev(ast, code) };
}
