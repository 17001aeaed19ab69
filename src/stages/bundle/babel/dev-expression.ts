import { parseSync, transformSync, traverse, types as t, type NodePath, type PluginObj } from '@babel/core';
import createPlugin from 'babel-plugin-dev-expression';
import type { SourceMapInput } from 'rollup';
import type { Edited } from '../../../base/ast';
import type { Rewrite } from '../../project/options/specs/code';
import { isAssertion, isBoolean, testsFirstParameter } from './assertion-calls';
import { withoutNodeEnv } from './without-node-env';

/** `a && invariant(b)` and the like as plain statements, where the value of an assertion inside goes unused. */
function asStatement(node: t.Expression, isRewritten: (node: t.Node) => boolean): t.Statement | undefined {
  if (isRewritten(node)) return t.expressionStatement(node);
  const each = (parts: t.Expression[]): t.Statement[] | undefined => {
    const statements = parts.map((part) => asStatement(part, isRewritten));
    return statements.some(Boolean)
      ? parts.map((part, at) => statements[at] ?? t.expressionStatement(part))
      : undefined;
  };
  if (t.isUnaryExpression(node, { operator: 'void' })) return asStatement(node.argument, isRewritten);
  if (t.isSequenceExpression(node)) {
    const statements = each(node.expressions);
    return statements && t.blockStatement(statements);
  }
  if (t.isConditionalExpression(node)) {
    const [yes, no] = each([node.consequent, node.alternate]) ?? [];
    return yes && t.ifStatement(node.test, t.blockStatement([yes]), no);
  }
  if (!t.isLogicalExpression(node) || node.operator === '??') return undefined;
  const right = asStatement(node.right, isRewritten);
  return (
    right &&
    t.ifStatement(node.operator === '&&' ? node.left : t.unaryExpression('!', node.left), t.blockStatement([right]))
  );
}

/** The plugin calls `invariant(false)` for any falsy condition, but a library's own may let `0` or `''` pass. */
function keepingCondition(path: NodePath<t.CallExpression>, earlier: WeakSet<t.Node>, rewrite: () => void): void {
  const { node, parentPath: statement, scope } = path;
  const condition = node.arguments[0] as t.Expression;
  const origin = scope.getBinding('invariant')?.path.parent;
  const takesAnyFalsy = t.isImportDeclaration(origin) && /^(tiny-)?invariant$/.test(origin.source.value);
  if (!t.isIdentifier(node.callee, { name: 'invariant' }) || takesAnyFalsy || isBoolean(condition)) return rewrite();

  const value = t.isIdentifier(condition) ? condition : scope.generateDeclaredUidIdentifier('condition');
  if (value !== condition) node.arguments[0] = t.assignmentExpression('=', t.cloneNode(value), condition);
  rewrite();
  t.traverseFast(statement.node, (call) => {
    const isMade = t.isCallExpression(call) && !call.loc && t.isIdentifier(call.callee, { name: 'invariant' });
    if (isMade && !earlier.has(call)) call.arguments[0] = t.cloneNode(value);
  });
}

/** babel-plugin-dev-expression, shown only the places where its rewrite keeps the code's meaning. */
export function guardedPlugin(
  api: unknown,
  { names = ['invariant', 'warning'] }: { names?: readonly Rewrite[] },
): PluginObj {
  const { visitor } = createPlugin(api);
  const [assertions, made] = [new WeakSet<t.Node>(), new WeakSet<t.Node>()];
  const rewrite = (path: NodePath, visit: (path: NodePath) => void): void => {
    // The check that goes in reads the global `process`.
    for (let local = path.scope.getBinding('process'); local; local = path.scope.getBinding('process'))
      local.scope.rename('process');
    withoutNodeEnv(() => visit(path));
  };
  return {
    visitor: {
      // The calls are judged first, before a plugin such as that for coverage rewrites them or their function.
      Program(program, { file }) {
        if (!/invariant|warning/.test(file.code)) return;
        program.traverse({
          CallExpression(path) {
            if (isAssertion(path.node, path, names)) assertions.add(path.node);
          },
        });
      },
      Identifier(path) {
        const isRead =
          path.node.name === '__DEV__' && names.includes('__DEV__') && (path as NodePath).isReferencedIdentifier();
        const isWritten =
          path.parentPath.isUpdateExpression() || (path.key === 'left' && path.parentPath.isForXStatement());
        if (isRead && !isWritten && !path.scope.getBinding('__DEV__')) rewrite(path, visitor.Identifier.enter);
      },
      ExpressionStatement(path) {
        const statement = t.isCallExpression(path.node.expression)
          ? undefined
          : asStatement(path.node.expression, (node) => assertions.has(node));
        if (statement) path.replaceWith(statement);
      },
      CallExpression: {
        exit(path) {
          if (!path.parentPath.isExpressionStatement() || made.has(path.node) || !assertions.has(path.node)) return;
          const statement = path.parentPath;
          keepingCondition(path, made, () => rewrite(path, visitor.CallExpression.exit));
          t.traverseFast(statement.node, (inner) => void made.add(inner));
        },
      },
    },
  };
}

/** What declares a variable. `default` is what `export default` is given. */
function definitionOf(program: NodePath<t.Program>, name: string): NodePath | undefined {
  if (name !== 'default') return program.scope.getBinding(name)?.path;
  const value = program
    .get('body')
    .find((one) => one.isExportDefaultDeclaration())
    ?.get('declaration');
  return value?.isIdentifier() ? definitionOf(program, value.node.name) : value;
}

/** Whether a module defines `name` as a function that is no assertion. */
export function definesOtherFunction(code: string, name: string): boolean {
  let isOther = false;
  try {
    const ast = parseSync(code, {
      babelrc: false,
      configFile: false,
      browserslistConfigFile: false,
      parserOpts: { plugins: ['jsx'] },
    });
    if (ast)
      traverse(ast, {
        Program(program) {
          const definition = definitionOf(program, name);
          isOther = definition !== undefined && testsFirstParameter(definition) === false;
          program.stop();
        },
      });
  } catch {
    // It is JavaScript that the project's Babel config has yet to make standard.
  }
  return isOther;
}

export function rewriteDevExpressions(code: string, filename: string, names: readonly Rewrite[]): Edited {
  const result = transformSync(code, {
    filename,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    sourceType: 'unambiguous',
    sourceMaps: true,
    compact: false,
    parserOpts: { allowReturnOutsideFunction: true, plugins: ['jsx'] },
    generatorOpts: { importAttributesKeyword: 'with' },
    plugins: [[guardedPlugin, { names }]],
  });
  return result?.code ? { code: result.code, map: result.map as SourceMapInput } : null;
}
