import type { Node, Program } from 'estree';
import type { TransformPluginContext, TransformResult } from 'rollup';
import { edit, findGlobals, nodesAt, spanOf } from '../../base/ast';
import { isJavaScript, isTypeScript } from '../../base/file-kinds';
import { parseModule } from '../../base/parse-module';
import { knownStart, staticString } from '../../base/static-string';
import type { JobContext } from '../../stages/bundle/job/context';
import { sourcePlace } from '../../stages/bundle/job/source-place';
import { isRelative } from '../../stages/project/resolve';
import { PROPERTY, type Reference } from './reference';

const ABSOLUTE = /^([a-z][a-z\d+.-]*:|[/#?])/i;
/** The comments with which Vite and webpack are told to leave an address alone. */
const IGNORED = /@vite-ignore|webpackIgnore:\s*true/;

interface Use {
  /** The `new URL()` or the call of `import.meta.resolve`. */
  call: Node;
  address: Node;
  /** The `import()` that loads it at once, if any. */
  loader?: Node;
}

function isMember(node: Node | undefined, name: string): boolean {
  return node?.type === 'MemberExpression' && node.property.type === 'Identifier' && node.property.name === name;
}

function usesIn(ast: Program, code: string): Use[] {
  const globals = new Set<Node>(findGlobals(ast, code, ['URL']).map(([node]) => node));
  const importsUrl = ast.body.some(
    (node) =>
      node.type === 'ImportDeclaration' &&
      /^(node:)?url$/.test(String(node.source.value)) &&
      node.specifiers.some(({ local }) => local.name === 'URL'),
  );
  const isUrl = (callee: Node): boolean =>
    globals.has(callee) ||
    isMember(callee, 'URL') ||
    (importsUrl && callee.type === 'Identifier' && callee.name === 'URL');

  return [...code.matchAll(/import\.meta/g)].flatMap(({ index }): Use[] => {
    const [meta, member, call, ...around] = nodesAt(ast, index).filter(({ type }) => type !== 'Identifier');
    if (meta?.type !== 'MetaProperty' || !call || !('arguments' in call)) return [];
    const [address, base] = call.arguments;
    const isUse =
      call.type === 'NewExpression'
        ? base === member && isMember(member, 'url') && isUrl(call.callee)
        : call.callee === member && isMember(member, 'resolve');
    if (!isUse || !address || IGNORED.test(code.slice(spanOf(call).start, spanOf(call).end))) return [];
    const parent = isMember(around[0], 'href') ? around[1] : around[0];
    return [{ call, address, loader: parent?.type === 'ImportExpression' ? parent : undefined }];
  });
}

/** What follows `start` in `start + '/a'` or in a template that begins with it, if that is fixed. */
function textAfter(start: Node, parent: Node | undefined): string | undefined {
  if (parent?.type === 'BinaryExpression' && parent.operator === '+' && parent.left === start)
    return staticString(parent.right);
  const [before, after, more] = parent?.type === 'TemplateLiteral' ? parent.quasis : [];
  return before?.value.raw === '' && !more ? (after?.value.cooked ?? undefined) : undefined;
}

/** Each `import.meta.url + '/../a.js'`, which is another way to write `new URL('./a.js', import.meta.url).href`. */
function joinedUrlsIn(ast: Program, code: string): { node: Node; address: string }[] {
  return [...code.matchAll(/import\.meta\.url/g)].flatMap(({ index }) => {
    const [meta, member, node, outer] = nodesAt(ast, index + 'import'.length);
    // With more after it, the address is computed.
    if (meta?.type !== 'MetaProperty' || !member || !node || outer?.type === 'BinaryExpression') return [];
    const rest = textAfter(member, node)?.match(/^\/\.\.\/(.+)/)?.[1];
    return rest === undefined ? [] : { node, address: rest.startsWith('../') ? rest : `./${rest}` };
  });
}

function branchesOf(node: Node): Node[] {
  return node.type === 'ConditionalExpression' ? [node.consequent, node.alternate].flatMap(branchesOf) : [node];
}

/** Notes each relative address in a module, and puts a property of `import.meta` in the place of those that are fixed. */
export function findReferences(
  rollup: TransformPluginContext,
  { project }: JobContext,
  code: string,
  id: string,
): TransformResult {
  const ast = parseModule(rollup, code, id);
  if (!ast) return null;
  const urls: Reference[] = [];
  const placeOf = (node: Node): string => sourcePlace(rollup, project.root, { id, code }, spanOf(node).start);
  const edited = edit(code, (text) => {
    for (const { node, address } of joinedUrlsIn(ast, code)) {
      const { start, end } = spanOf(node);
      text.update(start, end, `new URL(import.meta.${PROPERTY}${urls.length}, import.meta.url).href`);
      urls.push({ address, isComputed: false, importer: id, where: placeOf(node) });
    }
    for (const { call, address, loader } of usesIn(ast, code)) {
      for (const branch of branchesOf(address)) {
        const { text: written, isWhole } = knownStart(branch);
        // To `import.meta.resolve`, anything else is a package.
        if (call.type === 'NewExpression' ? ABSOLUTE.test(written) : !/^\.\.?\//.test(written)) continue;
        if (isWhole && written === '') continue;
        const { start, end } = spanOf(branch);
        const isModule =
          isWhole && branch === address && isRelative(written) && (isJavaScript(written) || isTypeScript(written));
        if (loader?.type === 'ImportExpression' && isModule) {
          // A script that is built apart would have its own copy of the modules that both import.
          text.update(spanOf(loader.source).start, spanOf(loader.source).end, JSON.stringify(written));
          continue;
        }
        if (isWhole) text.update(start, end, `import.meta.${PROPERTY}${urls.length}`);
        urls.push({ address: written, isComputed: !isWhole, importer: id, where: placeOf(call) });
      }
    }
  });
  return { ...edited, ...(urls.length > 0 && { meta: { urls } }) };
}
