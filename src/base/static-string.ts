import type { Node } from 'estree';

/** The text that an expression is sure to start with, and whether that is all of it. */
export function knownStart(node: Node): { text: string; isWhole: boolean } {
  const joined = (parts: readonly Node[]): ReturnType<typeof knownStart> => {
    let text = '';
    for (const part of parts.map(knownStart)) {
      text += part.text;
      if (!part.isWhole) return { text, isWhole: false };
    }
    return { text, isWhole: true };
  };
  if (node.type === 'Literal' && typeof node.value === 'string') return { text: node.value, isWhole: true };
  if (node.type === 'TemplateLiteral')
    return { text: node.quasis[0]?.value.cooked ?? '', isWhole: node.expressions.length === 0 };
  if (node.type === 'BinaryExpression' && node.operator === '+') return joined([node.left, node.right]);
  // What Babel makes of a template.
  if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') {
    const { object, property } = node.callee;
    if (property.type === 'Identifier' && property.name === 'concat') return joined([object, ...node.arguments]);
  }
  return { text: '', isWhole: false };
}

/** The value of an expression that is always the same string. */
export function staticString(node: Node): string | undefined {
  const { text, isWhole } = knownStart(node);
  return isWhole ? text : undefined;
}
