import { readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ImportDeclaration, Node, Program } from 'estree';
import { isFile } from '../paths';
import { decodeText, isRecord, readJson } from '../read-text';
import { compilesAsCommonJs, hasDynamicImport, jitiFor } from './compile';
import { OWN_NAMES, isUsers, manifestsFor, pathOf } from './locate';
import { userModules, type Owner } from './registry';

const COMMONJS_NAMES = ['require', 'module', 'exports', '__dirname', '__filename'];

/** A computed import may leave out the extension or name TypeScript, unless it plainly does not. */
const COMPLETE_ADDRESS = /\.[cm]?js(\?.*)?['"`]|^import\.meta\.resolve\(/;

function manifestFor(from: string, id: string): { file?: string; fields: Record<string, unknown> } {
  const file = manifestsFor(from, id).find(isFile);
  try {
    const fields = file && readJson(file, file);
    return { file, fields: isRecord(fields) ? fields : {} };
  } catch {
    return { file, fields: {} };
  }
}

/** What Node takes a file for. Undefined for one that not every supported Node runs. */
export function formatOf(file: string): 'module' | 'commonjs' | 'json' | undefined {
  if (file.endsWith('.js')) return manifestFor(file, '#').fields.type === 'module' ? 'module' : 'commonjs';
  return ({ '.mjs': 'module', '.cjs': 'commonjs', '.json': 'json' } as const)[path.extname(file)];
}

function parse(text: string, isModule: boolean): Program | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- plain CommonJS never loads it
  const acorn = require('acorn') as typeof import('acorn');
  try {
    const sourceType = isModule ? 'module' : 'script';
    return acorn.parse(text, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction: !isModule }) as Program;
  } catch {
    return undefined;
  }
}

/** Whether an ES module counts on a name that only CommonJS has, without first asking `typeof` about it. */
function needsCommonJs(ast: Program, text: string): boolean {
  const named = COMMONJS_NAMES.filter((name) => text.includes(name));
  if (named.length === 0) return false;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most modules never load it
  const uses = (require('../ast') as typeof import('../ast')).findGlobals(ast, text, named);
  return (
    uses.length > 0 && !uses.some(([, parent]) => parent?.type === 'UnaryExpression' && parent.operator === 'typeof')
  );
}

function* importsIn(value: unknown): Generator<Node & { source: Node }> {
  if (typeof value !== 'object' || value === null) return;
  if ('source' in value && isRecord(value.source)) yield value as Node & { source: Node };
  for (const child of Object.values(value)) yield* importsIn(child);
}

/** The file that `import` finds for a specifier: true for one that is not the user's, and false if there is none. */
function targetOf(root: string, from: string, id: string): string | boolean {
  if (isBuiltin(id) || id.startsWith('data:')) return true;
  // A Windows path is no URL.
  if (id.includes('\\') || /^[a-z]:/i.test(id)) return false;
  let file: string;
  if (pathOf(from, id) !== undefined) file = fileURLToPath(new URL(id, pathToFileURL(from)));
  else {
    const manifest = manifestFor(from, id);
    if (OWN_NAMES.test(id)) return id.startsWith('tsx-pack') && manifest.file !== undefined;
    if (manifest.file && !isUsers(root, realpathSync(manifest.file))) {
      // Without `exports`, Node adds no extension to a path inside a package.
      const spelled = path.join(manifest.file, id.startsWith('@') ? '../../..' : '../..', id);
      return manifest.fields.exports !== undefined || isFile(spelled) || spelled === path.dirname(manifest.file);
    }
    const url = jitiFor(root, from).esmResolve(id, { try: true });
    if (!url?.startsWith('file:')) return url !== undefined;
    file = fileURLToPath(url);
  }
  return isFile(file) && (!isUsers(root, realpathSync(file)) || realpathSync(file));
}

/** `seen` gains the file and the user's files that it imports, each with whether only an `import()` leads to it. */
function fits(root: string, file: string, seen: Map<string, boolean>, isLater: boolean): boolean {
  if (seen.has(file) && (isLater || !seen.get(file))) return true;
  seen.set(file, isLater);
  const [format, bytes] = [formatOf(file), readFileSync(file)];
  const isUtf16 = bytes[0] === 0xff || bytes[0] === 0xfe;
  if (!format || isUtf16 || format === 'json') return format === 'json' && !isUtf16;
  const text = decodeText(bytes);
  if (format === 'commonjs' && !hasDynamicImport(text)) return compilesAsCommonJs(text);
  const ast = parse(text, format === 'module');
  if (!ast || (format === 'module' && needsCommonJs(ast, text))) return false;

  const importsFit = [...importsIn(ast)].every(({ source, ...node }) => {
    const { start, end } = source as Node & { start: number; end: number };
    if (source.type !== 'Literal') return COMPLETE_ADDRESS.test(text.slice(start, end));
    const target = targetOf(root, file, String(source.value));
    if (typeof target !== 'string') return target;
    const hasAttributes = Boolean(
      (node as ImportDeclaration).attributes?.length || ('options' in node && node.options),
    );
    return (
      (hasAttributes || !target.endsWith('.json')) &&
      fits(root, target, seen, isLater || node.type === 'ImportExpression')
    );
  });
  if (importsFit) userModules.hookImports();
  return importsFit;
}

/**
 * Whether Node can run one of the user's files as it is, with all that it imports. If so, the registry hears of each.
 * What a file requires is judged when it does so.
 */
export function fitsNode(file: string, owner: Owner): boolean {
  const seen = new Map<string, boolean>();
  if (!fits(owner.root, file, seen, false)) return false;
  for (const [one, isLater] of seen) {
    if (isLater) userModules.expect(one, owner);
    else userModules.add(one, owner);
  }
  return true;
}
