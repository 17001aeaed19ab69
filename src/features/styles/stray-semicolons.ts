import type { ChildNode, Root } from 'postcss';

/**
 * To a browser, a `;` between two rules is the start of the next selector, so it skips all up to the end of the next
 * block. This takes each such `;` out, and with it what the browser skips, so that joining and minifying cannot change
 * the sheet's meaning. It gives the blocks that were skipped.
 */
export function dropSpoiledRules(root: Root): ChildNode[] {
  const spoiled: ChildNode[] = [];
  let isSkipping = false;
  for (const node of [...root.nodes]) {
    isSkipping ||= Boolean(node.raws.before?.includes(';'));
    node.raws.before &&= node.raws.before.replaceAll(';', '');
    if (isSkipping && node.type !== 'comment') {
      const hasBlock = 'nodes' in node && node.nodes !== undefined;
      if (hasBlock) spoiled.push(node);
      // An empty rule does nothing, and a CSS module still exports its classes.
      if (node.type === 'rule') node.removeAll();
      else node.remove();
      isSkipping = !hasBlock;
    }
    if (node.type === 'rule' && node.raws.ownSemicolon) {
      isSkipping = true;
      delete node.raws.ownSemicolon;
    }
  }
  return spoiled;
}
