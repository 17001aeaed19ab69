import postcss, { type AtRule, type ChildNode, type Parser, type Root } from 'postcss';
import parseValue from 'postcss-value-parser';
import type { BuildContext } from '../../stages/bundle/job/context';
import { shareNamespaces, type Namespaces } from './namespaces';
import { isAtRule, placeOfNode } from './nodes';
import { parseSheet } from './parse';
import { readInput } from './read';
import { resolveReference, withExtensions } from './resolve';

const REMOTE = /^([a-z][\w+.-]+:|\/)/i;
const CSS = withExtensions(['.css', '.pcss'], ['style']);

export interface Import {
  address: string;
  /** Empty for a layer without a name. */
  layer?: string;
  supports?: string;
  media?: string;
  /** The three above, as they were written. */
  conditions: string;
}

export function parseImport({ params }: AtRule): Import {
  const [target, ...rest] = parseValue(params).nodes.filter(({ type }) => type !== 'space' && type !== 'comment');
  const remaining = (): string => (rest[0] ? params.slice(rest[0].sourceIndex) : '');
  const take = (name: string): string | undefined => {
    const node = rest[0]?.value.toLowerCase() === name ? rest.shift() : undefined;
    return node && (node.type === 'function' ? parseValue.stringify(node.nodes) : '');
  };
  return {
    address: (target?.type === 'function' ? target.nodes[0]?.value : target?.value) ?? '',
    conditions: remaining(),
    layer: take('layer'),
    supports: take('supports'),
    media: remaining() || undefined,
  };
}

/** The parameters of a remote `@import` that stands in a file which `outer` imports. */
function nestedImport(rule: AtRule, outer: Import): string {
  const inner = parseImport(rule);
  const layers = [outer.layer, inner.layer].filter((layer) => layer !== undefined);
  const supports = [outer.supports, inner.supports].filter(Boolean).map((one) => `(${one})`);
  const media = [...new Set([outer.media, inner.media])].filter(Boolean);
  if (media.length < 2 && (layers.length < 2 || layers.every(Boolean))) {
    const target = rule.params.slice(0, rule.params.length - inner.conditions.length).trim();
    const layer = layers.length > 0 && (layers[0] ? `layer(${layers.join('.')})` : 'layer');
    return [target, layer, supports.length > 0 && `supports(${supports.join(' and ')})`, ...media]
      .filter(Boolean)
      .join(' ');
  }
  // One `@import` cannot say both, so it goes in a sheet of its own, where only a whole URL leads anywhere.
  if (!URL.canParse(inner.address))
    throw rule.error('needs a whole URL, as its file is imported under conditions too.');
  return `"data:text/css;base64,${Buffer.from(`@import ${rule.params};`).toString('base64')}" ${outer.conditions}`;
}

/** The rules of an imported sheet, under the conditions of the `@import`. A remote import cannot stand in a block. */
function underConditions(rule: AtRule, nodes: ChildNode[]): ChildNode[] {
  const outer = parseImport(rule);
  const { layer, supports, media, conditions } = outer;
  if (!conditions) return nodes;
  const remote = nodes.filter((node) => isAtRule(node, 'import'));
  for (const inner of remote) inner.params = nestedImport(inner, outer);
  let block: ChildNode[] = nodes.filter((node) => !isAtRule(node, 'import'));
  for (const [name, params] of Object.entries({ layer, supports: supports && `(${supports})`, media })) {
    if (params !== undefined) block = [postcss.atRule({ name, params, source: rule.source, nodes: [] }).append(block)];
  }
  return [...remote, ...block];
}

/** Browsers ignore an `@import` after any rule but `@charset` and `@layer` statements. */
function mayPrecedeImport(node: ChildNode): boolean {
  if (node.type !== 'atrule') return node.type === 'comment';
  return /^(charset|import|layer)$/i.test(node.name) && !node.nodes;
}

/**
 * Puts the rules of each local `@import` in its place, as a browser reads them: a file that is imported twice counts
 * twice, and a circle is cut. Remote ones stay where they are, for join.ts to move.
 */
export async function inlineImports(context: BuildContext, sheet: Root, file: string, parse?: Parser): Promise<void> {
  const namespaces: Namespaces = new Map();
  async function inline(root: Root, chain: string[]): Promise<void> {
    const firstRule = root.nodes.findIndex((node) => !mayPrecedeImport(node));
    const late = firstRule < 0 ? [] : root.nodes.slice(firstRule).filter((node) => isAtRule(node, 'import'));
    for (const rule of late) {
      const where = placeOfNode(context.project.root, rule, file);
      const problem = 'this @import follows other rules, so browsers ignore it, and it is left out.';
      context.warn({ where, problem, remedy: 'Move it to the top of the file.' });
      rule.remove();
    }
    shareNamespaces(root, namespaces);
    for (const rule of root.nodes.filter((node) => isAtRule(node, 'import'))) {
      const { address } = parseImport(rule);
      if (REMOTE.test(address)) continue;
      const found = resolveReference(context, address.replace(/\?.*/, ''), rule.source?.input.file ?? file, CSS);
      if (!found) throw rule.error(`imports "${address}", which was not found.`);
      const imported = chain.includes(found)
        ? postcss.root()
        : await parseSheet(context, found, readInput(context, found), { parse });
      await inline(imported, [...chain, found]);
      const nodes = imported.nodes.filter((node) => !isAtRule(node, 'charset'));
      if (nodes[0]) nodes[0].raws.before = '\n';
      rule.replaceWith(underConditions(rule, nodes));
    }
  }
  await inline(sheet, [file]);
  sheet.prepend([...namespaces.values()]);
}
