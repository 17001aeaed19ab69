import path from 'node:path';
import type { Node } from 'estree';
import { isOwnPlace, lastName } from './scan-requires';

/** A file or folder that code names by its place beside that code. */
export interface Pointer {
  /** Relative to the folder of the code. */
  path: string;
  /** Whether it must be there. Otherwise the code may be about to write it, or to look whether it exists. */
  isNeeded: boolean;
}

const READS = /^(readFile|readdir|createReadStream|fork|\w*Worker)(Sync)?$/;
const NEEDS_NOTHING = /^(write|append|mkdir|mkdtemp|exists|access|stat|lstat|rm|unlink|createWriteStream)/;

export function textOf(node: Node | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

function isOwnFolder(node: Node | undefined): boolean {
  if (node?.type === 'Identifier') return /^__dirname[\d$]*$/.test(node.name);
  if (node?.type === 'MemberExpression') return node.object.type === 'MetaProperty' && lastName(node) === 'dirname';
  return node?.type === 'CallExpression' && lastName(node.callee) === 'dirname' && isOwnPlace(node.arguments[0]);
}

/** The parts that follow `__dirname` in a `join`, a sum or a template. */
function partsAfterFolder(node: Node): (string | undefined)[] | undefined {
  if (node.type === 'CallExpression' && /^(join|resolve)$/.test(lastName(node.callee) ?? '')) {
    return isOwnFolder(node.arguments[0]) ? node.arguments.slice(1).map(textOf) : undefined;
  }
  if (node.type === 'BinaryExpression') return isOwnFolder(node.left) ? [textOf(node.right)] : undefined;
  if (node.type !== 'TemplateLiteral' || node.expressions.length !== 1) return undefined;
  const [head, tail] = node.quasis.map(({ value }) => value.cooked ?? undefined);
  return head === '' && isOwnFolder(node.expressions[0]) ? [tail] : undefined;
}

/** What `new URL('./a', import.meta.url)` or `join(__dirname, 'a')` points at. */
export function pointerAt(node: Node, parent: Node | undefined): Pointer | undefined {
  // In `__dirname + '/part-' + n`, the name goes on.
  if (parent?.type === 'BinaryExpression') return undefined;
  const user = (parent && 'callee' in parent && lastName(parent.callee)) || '';
  if (node.type === 'NewExpression' && lastName(node.callee) === 'URL' && isOwnPlace(node.arguments[1])) {
    const url = textOf(node.arguments[0]);
    if (url === undefined || /^(\/|[a-z][\w+.-]*:)/i.test(url)) return undefined;
    return { path: pathOfUrl(url), isNeeded: !NEEDS_NOTHING.test(user) && !url.endsWith('/') };
  }
  const parts = partsAfterFolder(node);
  if (!parts || parts.includes(undefined)) return undefined;
  return { path: path.posix.join('.', ...(parts as string[])), isNeeded: READS.test(user) };
}

/** The path that a relative URL names. */
export function pathOfUrl(url: string): string {
  const bare = url.replace(/[?#].*/s, '');
  try {
    return decodeURIComponent(bare);
  } catch {
    return bare;
  }
}
