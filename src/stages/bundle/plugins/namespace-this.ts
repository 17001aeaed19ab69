import type { Node, Program } from 'estree';
import type { Plugin, PluginContext } from 'rollup';
import { childrenOf, edit, nodesAt, spanOf } from '../../../base/ast';
import { isJavaScript, isOwnCode } from '../../../base/file-kinds';
import { readText } from '../../../base/read-text';
import { declaredBy } from '../interop/chunk-body';
import type { JobContext } from '../job/context';
import { resolveOwn } from '../job/externals';
import { nameOf } from '../order/scopes';
import { propertyOf } from '../order/values';

function usesThis(node: Node): boolean {
  const hasOwnThis = ({ type }: Node): boolean => /^(Function(Declaration|Expression)|ClassBody)$/.test(type);
  return childrenOf(node).some((child) => child.type === 'ThisExpression' || (!hasOwnThis(child) && usesThis(child)));
}

/** The names of a module's top-level functions that use `this`, and the names that it exports them by. */
function methodsIn({ body }: Program): string[] {
  const isMethod = (node: Node | null | undefined): boolean =>
    Boolean(node?.type.startsWith('Function') && usesThis(node));
  const names = body.flatMap((statement) => {
    if (statement.type === 'ExportDefaultDeclaration') return isMethod(statement.declaration as Node) ? 'default' : [];
    const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;
    if (node.type === 'FunctionDeclaration') return isMethod(node) ? node.id.name : [];
    return declaredBy(node).flatMap(([name, value]) => (isMethod(value) ? name : []));
  });
  const specifiers = body.flatMap((node) => (node.type === 'ExportNamedDeclaration' ? node.specifiers : []));
  return [
    ...names,
    ...specifiers.filter(({ local }) => names.includes(nameOf(local))).map((one) => nameOf(one.exported)),
  ];
}

/** The variable at the start of `a.b.c`. */
function startOf(node: Node): string | undefined {
  if (node.type === 'MemberExpression') return node.computed ? undefined : startOf(node.object);
  return node.type === 'Identifier' ? node.name : undefined;
}

/**
 * Rollup turns `tools.read()` into `read()`, so that it can drop the rest of `tools`. Where a function of that name uses
 * `this`, the call becomes `tools.read.call(tools)`, which means the same whatever `tools` is.
 */
export function namespaceThis(context: JobContext): Plugin {
  const { project, compilation, once } = context;

  function methodsOf(rollup: PluginContext, text: string): string[] {
    if (!/\bthis\b/.test(text) || !/\bfunction\b/.test(text)) return [];
    try {
      return methodsIn(rollup.parse(text, { jsx: true }));
    } catch {
      // It is JavaScript that Babel has yet to make standard.
      return [];
    }
  }

  async function compiledMethods(rollup: PluginContext): Promise<string[]> {
    const texts = await compilation.emitted();
    return texts.some((text) => text.includes('* as ')) ? texts.flatMap((text) => methodsOf(rollup, text)) : [];
  }

  /** The compiler has not seen JavaScript files. */
  function javaScriptMethods(rollup: PluginContext, code: string, id: string): string[] {
    return [...code.matchAll(/\*\s*as\s+[\w$]+\s+from\s*['"]([^'"]+)/g)].flatMap(([, specifier = '']) => {
      const file = resolveOwn(context, specifier, id);
      if (!file || file === specifier || !isJavaScript(file) || !context.exists(file)) return [];
      return once(`methods:${file}`, () => methodsOf(rollup, readText(file)));
    });
  }

  return {
    name: 'namespace-this',
    async transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      const methods = [...(await once('methods', () => compiledMethods(this))), ...javaScriptMethods(this, code, id)];
      const called = [...new Set(methods)].filter((name) => code.includes(`.${name}(`));
      if (called.length === 0) return null;
      const ast = this.parse(code, { allowReturnOutsideFunction: true });
      const imported = ast.body.flatMap((node) => (node.type === 'ImportDeclaration' ? node.specifiers : []));
      return edit(code, (text) => {
        for (const { index } of code.matchAll(/\.[\w$]+\(/g)) {
          if (!called.some((name) => code.startsWith(`.${name}(`, index))) continue;
          const [member, call] = nodesAt(ast, index);
          if (member?.type !== 'MemberExpression' || call?.type !== 'CallExpression' || call.callee !== member)
            continue;
          const isImported = imported.some(({ local }) => local.name === startOf(member.object));
          if (!isImported || member.optional || !called.includes(propertyOf(member) ?? '')) continue;
          const { end } = spanOf(member);
          const receiver = code.slice(spanOf(member.object).start, spanOf(member.object).end);
          text.update(end, end + 1, `.call(${receiver}${call.arguments.length > 0 ? ', ' : ''}`);
        }
      });
    },
  };
}
