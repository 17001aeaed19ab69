import type { Node, Program, VariableDeclaration } from 'estree';
import type MagicString from 'magic-string';
import { spanOf } from '../../../base/ast';
import {
  commonJsBody,
  declaredBy,
  generatedStatements,
  isMember,
  isNamed,
  requiredBy,
  type ChunkFacts,
} from './chunk-body';
import { gottenBy } from './visible-names';

// An ES module has all that it passes on from the start. The linker's CommonJS sets those exports last, which is too
// late for a file that is required in a cycle.

type Passer = ChunkFacts & { exports: readonly string[] };

/** The name and the value in `exports.name = value`, or in the same with a getter. */
function exportedBy(statement: Node): [name: string, value: Node] | undefined {
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (node?.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
    const { object, property } = node.left;
    const name = property.type === 'Identifier' ? property.name : 'value' in property && property.value;
    return isNamed(object, 'exports') ? [String(name), node.right] : undefined;
  }
  if (node?.type !== 'CallExpression' || !isMember(node.callee, 'Object', 'defineProperty')) return undefined;
  const [object, name, descriptor] = node.arguments;
  const value = gottenBy(descriptor);
  return isNamed(object, 'exports') && name?.type === 'Literal' && value ? [String(name.value), value] : undefined;
}

/** The variable in `Object.keys(variable).forEach(…)`, which is how the linker writes `export *`. */
function starredBy(statement: Node): string | undefined {
  const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  const keys = call?.type === 'CallExpression' && call.callee.type === 'MemberExpression' && call.callee.object;
  const [from] =
    keys && keys.type === 'CallExpression' && isMember(keys.callee, 'Object', 'keys') ? keys.arguments : [];
  return from?.type === 'Identifier' ? from.name : undefined;
}

/** A file that is still loading gains names later. It then tells the files that have `export *` from it. */
function starHelper(name: string, own: readonly string[]): string {
  return `function ${name}(from, isChunk) {
  function copy() {
    var gained = Object.keys(from).filter(function (key) {
      return ${JSON.stringify([...own, 'default', '__esModule'])}.indexOf(key) < 0 && !Object.prototype.propertyIsEnumerable.call(exports, key);
    });
    gained.forEach(function (key) {
      Object.defineProperty(exports, key, { enumerable: true, get: function () { return from[key]; } });
    });
    if (gained.length > 0) exports["__followers"].forEach(function (follow) { follow(); });
  }
  if (isChunk && from["__followers"]) from["__followers"].push(copy);
  copy();
}\n`;
}

/**
 * While a file waits for the one that it has `export *` from, it cannot copy any names. Those that other files take from
 * it by name come straight from the package until then.
 */
function stopgapsFor({ fileName, exports }: Passer, chunks: Record<string, ChunkFacts>): string[] {
  const [only, other] = exports.filter((name) => name[0] === '*');
  const taken = new Set(Object.values(chunks).flatMap(({ importedBindings }) => importedBindings[fileName] ?? []));
  return (only && !other ? [...taken] : [])
    .filter((name) => name !== '*' && !exports.includes(name))
    .map((name) => {
      const read = `require(${JSON.stringify(only?.slice(1))})[${JSON.stringify(name)}]`;
      return `${JSON.stringify(name)}: { configurable: true, get: function () { return ${read}; } }`;
    });
}

/**
 * Gives a CommonJS chunk what it passes on by name before it requires anything, and what it passes on by `export *` as
 * soon as that is loaded. Node cannot read these names from the code, so the chunk needs hints for them.
 */
export function passOnEarly(text: MagicString, ast: Program, chunk: Passer, chunks: Record<string, ChunkFacts>): void {
  const code = text.original;
  const textOf = (node: Node): string => code.slice(spanOf(node).start, spanOf(node).end);
  const generated = generatedStatements(ast, code, chunk);
  const { dependencies } = commonJsBody(ast, chunk);
  const remove = (node: Node): void =>
    void text.remove(spanOf(node).start, Math.min(spanOf(node).end + 1, code.length));

  /** For each variable that holds an import: the statement that sets it, and how to get it before that has run. */
  const holders = new Map<string, { statement: VariableDeclaration; read: string }>();
  for (const statement of generated) {
    for (const [name, value] of declaredBy(statement)) {
      if (value?.type !== 'CallExpression') continue;
      // As in `const dep__default = _interopDefault(dep)`.
      const viewed = value.arguments[0] && holders.get(textOf(value.arguments[0]));
      const load = viewed ? `${textOf(value.callee)}(${viewed.read})` : requiredBy(value) && textOf(value);
      if (load) holders.set(name, { statement: statement as VariableDeclaration, read: `(${name} || ${load})` });
    }
  }

  const descriptors: string[] = [];
  let helper = '_exportStar';
  while (code.includes(helper)) helper += '_';
  let hasStars = false;
  for (const statement of generated) {
    const [name, value] = exportedBy(statement) ?? [];
    const [variable = ''] = /^[\w$]+/.exec(value ? textOf(value) : '') ?? [];
    const holder = holders.get(variable);
    if (value && holder && name !== '__proto__') {
      const getter = `function () { return ${holder.read}${textOf(value).slice(variable.length)}; }`;
      descriptors.push(`${JSON.stringify(name)}: { enumerable: true, get: ${getter} }`);
      remove(statement);
    }
    const starred = starredBy(statement) ?? '';
    const declaration = holders.get(starred)?.statement;
    if (!declaration) continue;
    text.appendLeft(
      spanOf(declaration).end,
      `\n${helper}(${starred}, ${(dependencies.get(starred) ?? '') in chunks});`,
    );
    remove(statement);
    hasStars = true;
  }
  if (hasStars) descriptors.push(...stopgapsFor(chunk, chunks), '"__followers": { value: [] }');
  if (descriptors.length === 0) return;

  // A constant that is not set yet cannot be read.
  for (const { statement } of holders.values())
    text.update(spanOf(statement).start, spanOf(statement).start + statement.kind.length, 'var');
  const own = chunk.exports.filter((name) => name[0] !== '*');
  const top = spanOf(ast.body.find((node) => !('directive' in node)) ?? ast).start;
  const definitions = `Object.defineProperties(exports, {\n  ${descriptors.join(',\n  ')}\n});\n`;
  text.appendLeft(top, definitions + (hasStars ? starHelper(helper, own) : ''));
}
