import type { Node } from 'estree';

/** Rollup keeps annotations on nodes as objects with these types. */
const NOT_NODES = { pure: true, noSideEffects: true };

/** The children of a node of any kind, found by listing its fields. That is slow. */
export function listChildren(node: Node): Node[] {
  const children: Node[] = [];
  for (const value of Object.values(node) as unknown[]) {
    if (typeof value !== 'object' || value === null) continue;
    if (!Array.isArray(value)) {
      if ('type' in value) children.push(value as Node);
    } else
      for (const item of value as (Node | null)[]) if (item && item.type in NOT_NODES === false) children.push(item);
  }
  return children;
}

/** The nodes right below a node, in a new list. The common kinds are spelt out, as a build spends much time here. */
export function childrenOf(node: Node): Node[] {
  switch (node.type) {
    case 'Identifier':
    case 'PrivateIdentifier':
    case 'Literal':
    case 'ThisExpression':
    case 'TemplateElement':
      return [];
    case 'MemberExpression':
      return [node.object, node.property];
    case 'CallExpression':
    case 'NewExpression':
      return [node.callee as Node].concat(node.arguments);
    case 'BlockStatement':
    case 'ClassBody':
      return node.body.slice();
    case 'ExpressionStatement':
    case 'ChainExpression':
      return [node.expression];
    case 'AssignmentExpression':
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'AssignmentPattern':
      return [node.left, node.right];
    case 'VariableDeclaration':
      return node.declarations.slice();
    case 'VariableDeclarator':
      return node.init ? [node.id, node.init] : [node.id];
    case 'Property':
      return [node.key, node.value];
    case 'ObjectExpression':
    case 'ObjectPattern':
      return node.properties.slice();
    case 'ReturnStatement':
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'SpreadElement':
    case 'AwaitExpression':
      return node.argument ? [node.argument] : [];
    case 'IfStatement':
    case 'ConditionalExpression':
      return node.alternate ? [node.test, node.consequent, node.alternate] : [node.test, node.consequent];
    case 'ArrowFunctionExpression':
      return (node.params as Node[]).concat(node.body);
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return ((node.id ? [node.id] : []) as Node[]).concat(node.params, node.body);
    default:
      return listChildren(node);
  }
}
