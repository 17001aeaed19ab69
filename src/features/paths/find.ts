import path from 'node:path';
import type { Node, Program } from 'estree';
import { isDeclaredIn, nodesAt, spanOf } from '../../base/ast';
import { linksOf } from '../../base/module-links';
import { knownStart } from '../../base/static-string';
import { pathOf, walk } from '../../base/walk';

/** A path that code makes from the place of its own file. */
export interface OwnPath {
  node: Node;
  /** It counts from the file's folder. A last part that is computed is left out. */
  relative: string;
  /** It is given to a `require`, which may add an extension. */
  isRequired: boolean;
}

const DEEPEST = 8;

/** The last name in `join`, `path.join` or `path.posix.join`, if a node is a call. */
function calledName(node: Node): string {
  return node.type === 'CallExpression' ? (pathOf(node.callee).split('.').at(-1) ?? '') : '';
}

/** The parts of a text that is put together with `+` or a template. */
function partsOf(node: Node): (Node | string)[] {
  if (node.type === 'BinaryExpression' && node.operator === '+') return [...partsOf(node.left), node.right];
  if (node.type !== 'TemplateLiteral') return [node];
  return node.quasis.flatMap(({ value }, at) => [value.cooked ?? '', node.expressions[at] ?? '']).filter(Boolean);
}

/** The texts that some parts start with, up to the folder in which one is computed. */
function knownParts(parts: readonly (Node | string)[]): string[] {
  const known = parts.map((part) => (typeof part === 'string' ? { text: part, isWhole: true } : knownStart(part)));
  const end = known.findIndex(({ isWhole }) => !isWhole);
  const whole = known.slice(0, end < 0 ? undefined : end).map(({ text }) => text);
  return end < 0 ? whole : [...whole, known[end]?.text.replace(/[^/]*$/, '') ?? ''];
}

/** Finds `join(__dirname, 'a.txt')`, `require('./a.json')` with a `require` from `createRequire`, and the like. */
export function findOwnPaths(ast: Program): OwnPath[] {
  /** A name stands for its value, where the innermost block that declares it gives one. */
  function valueOf(node: Node): Node {
    if (node.type !== 'Identifier') return node;
    const holder = nodesAt(ast, spanOf(node).start).find((one) => isDeclaredIn([one], node.name));
    const statements: Node[] = holder && 'body' in holder && Array.isArray(holder.body) ? holder.body : [];
    const declarators = statements
      .map((one) => (one.type === 'ExportNamedDeclaration' && one.declaration) || one)
      .flatMap((one) => (one.type === 'VariableDeclaration' ? one.declarations : []));
    const found = declarators.find(({ id }) => id.type === 'Identifier' && id.name === node.name);
    return found?.init ?? holder ?? node;
  }

  /** `dirname` for `__dirname` and `import.meta.dirname`, and so on. */
  function builtInOf(node: Node): string | undefined {
    if (node.type === 'Identifier') return /^__(dirname|filename)$/.exec(node.name)?.[1];
    return node.type === 'MemberExpression' && node.object.type === 'MetaProperty' ? pathOf(node.property) : undefined;
  }

  /** Where an expression leads from the module's folder. The module itself is `_`. */
  function placeOf(written: Node | string | undefined, depth = 0): string | undefined {
    if (typeof written !== 'object' || depth > DEEPEST) return undefined;
    const node = valueOf(written);
    const builtIn = builtInOf(node);
    if (builtIn) return builtIn === 'dirname' ? '.' : /^(filename|url)$/.test(builtIn) ? '_' : undefined;
    const [first, ...rest] = 'arguments' in node ? node.arguments : partsOf(node);
    if (node.type === 'NewExpression') {
      // An address that names a file is shipped, so only the folders above the module count here.
      const { text, isWhole } = knownStart((first ?? node) as Node);
      const isFolder = pathOf(node.callee) === 'URL' && isWhole && /^\.\.?(\/\.\.)*\/?$/.test(text);
      return isFolder && placeOf(rest[0], depth + 1) === '_' ? path.posix.join(text, '.') : undefined;
    }
    const start = first === node ? undefined : placeOf(first, depth + 1);
    if (start === undefined) return undefined;
    if (node.type !== 'CallExpression') {
      const isKnown = rest.every((part) => typeof part === 'string' || knownStart(part).isWhole);
      const text = knownParts(rest).join('');
      return text.startsWith('/') ? path.posix.join(start, isKnown ? text : text.replace(/[^/]*$/, '')) : undefined;
    }
    const name = calledName(node);
    if (name === 'dirname') return path.posix.join(start, '..');
    if (name === 'join' || name === 'resolve') return path.posix.join(start, ...knownParts(rest));
    return name === 'fileURLToPath' ? start : undefined;
  }

  function isOwnRequire(callee: Node): boolean {
    const made = valueOf(
      callee.type === 'MemberExpression' && pathOf(callee.property) === 'resolve' ? callee.object : callee,
    );
    // Node's own `require` is bundled, but not its `resolve`.
    if (made.type === 'Identifier') return pathOf(callee) === 'require.resolve';
    if (made.type !== 'CallExpression') return false;
    const name = linksOf(ast).imports.get(pathOf(made.callee))?.name ?? calledName(made);
    return name === 'createRequire' && placeOf(made.arguments[0]) === '_';
  }

  const found: OwnPath[] = [];
  const inner = new Set<Node | string | undefined>();
  walk(ast, (node) => {
    const [first] = node.type === 'CallExpression' ? node.arguments : partsOf(node);
    if (!first || first === node || typeof first === 'string') return;
    if (node.type === 'CallExpression' && /^\.\.?\//.test(knownStart(first).text) && isOwnRequire(node.callee)) {
      found.push({ node, relative: knownParts([first]).join(''), isRequired: true });
      return;
    }
    const relative = placeOf(node);
    if (relative === undefined) return;
    // Of `join(dirname(file), 'a')`, only the whole is used.
    inner.add(node.type === 'BinaryExpression' ? node.left : first);
    if (!inner.has(node) && path.posix.basename(relative) !== '_') found.push({ node, relative, isRequired: false });
  });
  return found;
}
