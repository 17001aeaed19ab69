import path from 'node:path';
import type { ExportAllDeclaration, ImportDeclaration, ImportExpression, Node, Program } from 'estree';
import type MagicString from 'magic-string';
import type { TransformPluginContext } from 'rollup';
import { edit, findGlobals, nodesAt, spanOf, type Edited } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { staticString } from '../../../base/static-string';
import { readsOfImport, readsOfLazyImport, type Reads } from '../interop/namespace-reads';
import type { JobContext } from '../job/context';
import { aliasFor, resolveOwn } from '../job/externals';
import { compilesToCommonJs } from '../job/module-kind';
import { sourcePlace } from '../job/source-place';

// A key such as "sign-in" could be an export only under a string, which is ES2022. So code that may read one gets an
// object with every key, as from `tsc`. Code that names each key it reads keeps its import, and the rest is shaken off.

/** The keys of a JSON module that are no exports of it. */
export type UnnamedKeys = string[] | 'all';

/** The specifier of each `* as name from`, `* from` and `import()`. The syntax tree has the last word. */
const MAY_TAKE_ALL = /(?:\*\s*(?:as\b[^;\n]*?)?\bfrom|\bimport\s*\()(?:\s|\/\*[^]*?\*\/)*['"`]([^'"`\n]+)['"`]/g;

const HELPER = '\0json-namespace';
const HELPER_CODE = `function __jsonNamespace(data) {
  var all = {};
  if (data && typeof data === 'object')
    Object.getOwnPropertyNames(data).forEach(function (key) {
      if (key !== 'default') Object.defineProperty(all, key, { enumerable: true, value: data[key] });
    });
  all.default = data;
  return all;
}`;
const NAMESPACE = /^\0(.+\.json)\.namespace$/;

interface Taker {
  node: ImportDeclaration | ExportAllDeclaration | ImportExpression;
  reads: Reads;
}

const quote = (text: string): string => JSON.stringify(text);

/** The import around an offset, if it takes a whole module. With `type: 'json'`, there is only a default export. */
function takerAt(ast: Program, code: string, offset: number): Taker | undefined {
  const chain = nodesAt(ast, offset);
  const at = chain.findIndex(({ type }) => /^(Import(Declaration|Expression)|ExportAllDeclaration)$/.test(type));
  const node = chain[at] as (Taker['node'] & { attributes?: Node[]; options?: Node | null }) | undefined;
  if (!node || node.attributes?.length || node.options || !chain.includes(node.source)) return undefined;
  if (node.type === 'ImportExpression') return { node, reads: readsOfLazyImport(chain.slice(at + 1), code) };
  if (node.type === 'ExportAllDeclaration') return { node, reads: [undefined] };
  const star = node.specifiers.find(({ type }) => type === 'ImportNamespaceSpecifier');
  return star && { node, reads: readsOfImport(ast, star.local, code) };
}

function needsObject({ node, reads }: Taker, unnamed: UnnamedKeys): boolean {
  const isLost = (key: string): boolean => key !== 'default' && (unnamed === 'all' || unnamed.includes(key));
  // A module's namespace would also sort the keys. That alone is not worth a step after each import().
  const needsAll = node.type !== 'ImportExpression' || unnamed.length > 0;
  return reads.some((key) => (key === undefined ? needsAll : isLost(key)));
}

/** Has an import take the object. With `isData`, that is the data itself, as for `tsc` without `esModuleInterop`. */
function rewrite(text: MagicString, node: Taker['node'], file: string, isData: boolean): void {
  const { start, end } = spanOf(node);
  const written = (one: Node): string => text.original.slice(spanOf(one).start, spanOf(one).end);
  const source = isData ? written(node.source) : quote(`\0${file}.namespace`);
  if (node.type === 'ImportExpression') {
    text.appendLeft(end, `.then(function (json) { return ${isData ? '' : '__jsonNamespace'}(json.default); })`);
  } else if (node.type === 'ImportDeclaration') {
    const imports = node.specifiers.map(
      ({ type, local }) =>
        `import ${local.name} from ${type === 'ImportDefaultSpecifier' ? written(node.source) : source};`,
    );
    text.update(start, end, imports.join(' '));
  } else if (node.exported) text.update(start, end, `export { default as ${written(node.exported)} } from ${source};`);
}

function mayBeJson(context: JobContext, specifier: string, importer: string): boolean {
  if (specifier.endsWith('.json')) return true;
  if (!isOwnCode(context.project.root, importer)) return false;
  // A mention need not be an import, so nothing is said of it.
  const target = resolveOwn({ ...context, warn() {} }, aliasFor(context, specifier, importer) ?? specifier, importer);
  return Boolean(target?.endsWith('.json'));
}

function takersIn(rollup: TransformPluginContext, code: string, offsets: readonly number[]): Taker[] {
  let ast: Program;
  try {
    ast = rollup.parse(code, { allowReturnOutsideFunction: true, jsx: true });
  } catch {
    // It is no JavaScript yet.
    return [];
  }
  const takers = offsets.flatMap((offset) => takerAt(ast, code, offset) ?? []);
  // Beside `export =`, each import statement becomes a `require`, which gives all of the data.
  const requires =
    !ast.body.some(({ type }) => type.startsWith('Export')) && findGlobals(ast, code, ['module']).length > 0;
  return takers.filter(({ node }) => !requires || node.type === 'ImportExpression');
}

async function mend(
  rollup: TransformPluginContext,
  { project, warn }: JobContext,
  { id, code }: { id: string; code: string },
  takers: readonly Taker[],
): Promise<Edited> {
  const found: [Taker['node'], string][] = [];
  for (const taker of takers) {
    const { node } = taker;
    const specifier = staticString(node.source);
    const target = specifier === undefined ? null : await rollup.resolve(specifier, id);
    if (!target || target.external || !path.isAbsolute(target.id) || !target.id.endsWith('.json')) continue;
    const unnamed = (await rollup.load(target)).meta.unnamedKeys as UnnamedKeys | undefined;
    if (!unnamed || !needsObject(taker, unnamed)) continue;
    if (node.type !== 'ExportAllDeclaration' || node.exported) found.push([node, target.id]);
    else if (unnamed.length > 0)
      warn({
        where: sourcePlace(rollup, project.root, { id, code }, spanOf(node).start),
        problem: `export * leaves out ${unnamed === 'all' ? 'all' : `keys such as "${unnamed[0]}"`} of ${specifier}.`,
        remedy: `Export the data under one name: export { default as data } from '${specifier}'.`,
      });
  }
  const { module, esModuleInterop = Number.parseInt(project.compiler.version) >= 6 } = project.tsconfig.compilerOptions;
  const isData = module === 'commonjs' && !esModuleInterop && compilesToCommonJs(project, id);
  return edit(code, (text) => {
    for (const [node, file] of found) rewrite(text, node, file, isData);
    // An import of the helper would make an ES module of a script.
    if (!isData && found.some(([{ type }]) => type === 'ImportExpression')) text.append(`\n${HELPER_CODE}`);
  });
}

/** Gives a module's `import * as`, `export * as` and `import()` of JSON files all of their keys. */
export function withJsonNamespaces(
  rollup: TransformPluginContext,
  context: JobContext,
  code: string,
  id: string,
): Promise<Edited> | null {
  const offsets = [...code.matchAll(MAY_TAKE_ALL)]
    .filter(([, specifier = '']) => mayBeJson(context, specifier, id))
    .map(({ 0: whole, index }) => index + whole.length - 1);
  return offsets.length > 0 ? mend(rollup, context, { id, code }, takersIn(rollup, code, offsets)) : null;
}

/** Whether an id is that of such an object, or of the helper that makes one. */
export function isNamespaceId(id: string): boolean {
  return id === HELPER || NAMESPACE.test(id);
}

export function namespaceCode(id: string): string {
  const [, file] = NAMESPACE.exec(id) ?? [];
  if (!file) return `export default ${HELPER_CODE}`;
  return `import data from ${quote(file)};\nimport make from ${quote(HELPER)};\nexport default /*#__PURE__*/ make(data);`;
}
