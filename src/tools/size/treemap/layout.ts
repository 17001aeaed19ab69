import type { Share } from '../measure/types';

export interface TreeNode {
  name: string;
  path: string;
  bytes: number;
  /** Largest first. */
  children: TreeNode[];
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Sources by folder. A folder that holds just one thing is joined with it. */
export function treeOf(shares: readonly Share[]): TreeNode[] {
  const level = (items: readonly (Share & { steps: string[] })[], prefix: string): TreeNode[] => {
    const names = [...new Set(items.map(({ steps }) => steps[0] ?? ''))];
    const nodes = names.map((name): TreeNode => {
      const own = items.filter(({ steps }) => steps[0] === name);
      const deeper = own
        .filter(({ steps }) => steps.length > 1)
        .map((item) => ({ ...item, steps: item.steps.slice(1) }));
      const children = level(deeper, `${prefix}${name}/`);
      const [only] = children;
      if (only && children.length === 1) return { ...only, name: `${name}/${only.name}` };
      return { name, path: prefix + name, bytes: own.reduce((sum, { bytes }) => sum + bytes, 0), children };
    });
    return nodes.sort((a, b) => b.bytes - a.bytes || (a.name < b.name ? -1 : 1));
  };
  return level(
    shares.map((share) => ({ ...share, steps: share.source.split('/') })),
    '',
  );
}

/** Divides a rectangle among sizes, largest first, in rows that keep each part as near to a square as they can. */
export function squarify(sizes: readonly number[], width: number, height: number): Box[] {
  const scale = (width * height) / sizes.reduce((sum, size) => sum + size, 0);
  const areas = sizes.map((size) => size * scale);
  const free: Box = { x: 0, y: 0, width, height };
  const boxes: Box[] = [];
  while (boxes.length < areas.length) {
    const side = Math.min(free.width, free.height);
    const [start, largest = 0] = [boxes.length, areas[boxes.length]];
    const skew = (total: number, smallest: number): number =>
      Math.max((side ** 2 * largest) / total ** 2, total ** 2 / (side ** 2 * smallest));
    let [end, total, last] = [start + 1, largest, largest];
    for (
      let next = areas[end];
      next !== undefined && skew(total + next, next) <= skew(total, last);
      next = areas[end]
    ) {
      [end, total, last] = [end + 1, total + next, next];
    }
    const isColumn = free.width >= free.height;
    const thickness = total / side;
    let offset = 0;
    for (const area of areas.slice(start, end)) {
      const length = area / thickness;
      boxes.push(
        isColumn
          ? { x: free.x, y: free.y + offset, width: thickness, height: length }
          : { x: free.x + offset, y: free.y, width: length, height: thickness },
      );
      offset += length;
    }
    if (isColumn) [free.x, free.width] = [free.x + thickness, free.width - thickness];
    else [free.y, free.height] = [free.y + thickness, free.height - thickness];
  }
  return boxes;
}
