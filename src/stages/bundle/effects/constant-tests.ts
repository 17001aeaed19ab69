import type { Node } from 'estree';

/** The value of a test that compares texts, as `typeof module` and `NODE_ENV` leave behind once they are replaced. */
export function constantOf(node: Node): boolean | undefined {
  if (node.type === 'LogicalExpression' && node.operator !== '??') {
    const left = constantOf(node.left);
    return left === (node.operator === '&&') ? constantOf(node.right) : left;
  }
  if (node.type !== 'BinaryExpression' || !/^[!=]==?$/.test(node.operator)) return undefined;
  const [left, right] = [node.left, node.right].map((side) => side.type === 'Literal' && side.value);
  if (typeof left !== 'string' || typeof right !== 'string') return undefined;
  return (left === right) === node.operator.startsWith('=');
}

/** Whether such a test keeps a node from ever running. `chain` is the node, and then those around it. */
export function isDead(chain: readonly Node[]): boolean {
  return chain.some((node, at) => {
    const inner = chain[at - 1];
    if (node.type === 'LogicalExpression')
      return inner === node.right && node.operator !== '??' && constantOf(node.left) === (node.operator === '||');
    if (node.type !== 'IfStatement' && node.type !== 'ConditionalExpression') return false;
    return inner !== node.test && constantOf(node.test) === (inner !== node.consequent);
  });
}
