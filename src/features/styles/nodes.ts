import type { AtRule, Node } from 'postcss';
import { relativeTo } from '../../base/paths';

export function isAtRule(node: Node, name: string): node is AtRule {
  return node.type === 'atrule' && (node as AtRule).name.toLowerCase() === name;
}

/** Where a node was written, as `src/a.css:3:1`. `fallback` is the file to name for one that a plugin has made. */
export function placeOfNode(root: string, { source }: Node, fallback: string): string {
  const { line = 1, column = 1 } = source?.start ?? {};
  return `${relativeTo(root, source?.input.file ?? fallback)}:${line}:${column}`;
}
