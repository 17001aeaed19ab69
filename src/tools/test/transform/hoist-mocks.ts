import { types as t, type NodePath, type PluginObj } from '@babel/core';

const GLOBALS = '@jest/globals';
const HOISTED = /^(mock|unmock|deepUnmock|enableAutomock|disableAutomock)$/;

/** The `jest` at the start of a chain of calls that are all hoisted, as in `jest.mock('a').mock('b')`. */
function jestObjectOf(path: NodePath): NodePath | undefined {
  if (!path.isCallExpression()) return undefined;
  const callee = path.get('callee');
  if (!callee.isMemberExpression() || callee.node.computed) return undefined;
  if (!t.isIdentifier(callee.node.property) || !HOISTED.test(callee.node.property.name)) return undefined;
  const object = callee.get('object');
  const isGlobal = object.isIdentifier({ name: 'jest' }) && !path.scope.getBinding('jest');
  return isGlobal || object.referencesImport(GLOBALS, 'jest') ? object : jestObjectOf(object);
}

function requiresGlobals(statement: t.Node): boolean {
  let found = false;
  if (t.isVariableDeclaration(statement)) {
    t.traverseFast(statement, (node) => {
      found ||= t.isCallExpression(node) && t.isStringLiteral(node.arguments[0], { value: GLOBALS });
    });
  }
  return found;
}

/** Adds the constants of the same block that `statement` uses, and that can be made at any time. */
function addConstants(statement: NodePath, hoisted: Set<t.Node>): void {
  statement.traverse({
    Identifier(path) {
      const binding = (path as NodePath).isReferencedIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
      const declaration = binding?.constant ? binding.path.parentPath : undefined;
      if (!declaration?.isVariableDeclaration() || declaration.parent !== statement.parent) return;
      if (hoisted.has(declaration.node)) return;
      if (!declaration.node.declarations.every(({ init }) => init && isInert(init))) return;
      hoisted.add(declaration.node);
      addConstants(declaration, hoisted);
    },
  });
}

/** Whether making the value neither reads a variable nor runs code. */
function isInert(node: t.Node | null): boolean {
  if (t.isTemplateLiteral(node)) return node.expressions.every(isInert);
  if (t.isArrayExpression(node)) return node.elements.every(isInert);
  if (t.isObjectExpression(node)) return node.properties.every(isInert);
  if (t.isObjectMember(node)) return !node.computed && (t.isObjectMethod(node) || isInert(node.value));
  if (t.isUnaryExpression(node)) return isInert(node.argument);
  if (t.isBinary(node)) return isInert(node.left) && isInert(node.right);
  return t.isLiteral(node) || t.isFunction(node);
}

/**
 * Moves `jest.mock` and its kin to the top of their block. Unlike babel-plugin-jest-hoist, and like ts-jest, it lets a
 * factory refer to any variable: compiled JSX and decorators do so too.
 */
export function hoistMocks(): PluginObj {
  const hoisted = new Map<t.Block, Set<t.Node>>();
  return {
    visitor: {
      ExpressionStatement(path) {
        const object = jestObjectOf(path.get('expression'));
        if (!object || !t.isBlock(path.parent)) return;
        const nodes = hoisted.get(path.parent) ?? new Set();
        hoisted.set(path.parent, nodes.add(path.node));
        addConstants(path, nodes);
      },
    },
    // By now the imports are `require` calls.
    post() {
      for (const [block, nodes] of hoisted) {
        const rank = (one: t.Node): number =>
          requiresGlobals(one) ? 0 : nodes.has(one) ? (t.isVariableDeclaration(one) ? 1 : 2) : 3;
        block.body.sort((a, b) => rank(a) - rank(b));
      }
      hoisted.clear();
    },
  };
}
