import fs from 'node:fs';
import path from 'node:path';
import { parsers } from 'prettier/plugins/markdown';
import { REPO } from './project';

/** The syntax tree (mdast) of a page, by its path in the checkout. */
export async function readPage(file) {
  return parsers.markdown.parse(fs.readFileSync(path.join(REPO, file), 'utf8'));
}

/** Every node of these types, in the order of the page. */
export function nodesOf(node, ...types) {
  const below = (node.children ?? []).flatMap((child) => nodesOf(child, ...types));
  return types.includes(node.type) ? [node, ...below] : below;
}

/** A node's words, without their markup. */
export const textOf = (node) => node.value ?? (node.children ?? []).map(textOf).join('');
