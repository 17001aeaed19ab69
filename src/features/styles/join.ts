import postcss, { type AtRule, type ChildNode, type Root } from 'postcss';
import type { BuildContext } from '../../stages/bundle/job/context';
import { parseImport } from './imports';
import { shareNamespaces, type Namespaces } from './namespaces';
import { isAtRule, placeOfNode } from './nodes';

/** The layers that some rules name whatever the conditions, in the order that this gives them. */
function layersOf(nodes: readonly ChildNode[]): string[] {
  return nodes.flatMap((node): string[] => {
    if (node.type !== 'atrule') return [];
    if (isAtRule(node, 'import')) {
      const { layer, supports, media } = parseImport(node);
      return layer && !supports && !media ? [layer] : [];
    }
    const { name, params, nodes: inner = [] } = node as AtRule;
    if (name.toLowerCase() !== 'layer' || !params) return [];
    return [...postcss.list.comma(params), ...layersOf(inner).map((layer) => `${params}.${layer}`)];
  });
}

/** Whether a node holds a rule that a remote stylesheet would override by coming after it. */
function isUnlayeredRule(node: ChildNode): boolean {
  if (node.type !== 'atrule') return node.type === 'rule';
  return !/(layer|keyframes)$/i.test(node.name) && Boolean(node.nodes?.some(isUnlayeredRule));
}

function warnOfOvertaking({ project, warn }: BuildContext, nodes: readonly ChildNode[]): void {
  const firstRule = nodes.findIndex(isUnlayeredRule);
  for (const rule of firstRule < 0 ? [] : nodes.slice(firstRule).filter((node) => isAtRule(node, 'import'))) {
    const { address, layer } = parseImport(rule);
    // A layer's place is kept, and a font service sends nothing that competes with a rule.
    if (layer !== undefined || /^(https?:)?\/\/(fonts\.|use\.typekit\.)/.test(address)) continue;
    warn({
      where: placeOfNode(project.root, rule, project.root),
      problem: `@import of ${address.slice(0, 80)} has to move to the top, so the rules that came before it now override it.`,
      remedy: 'Import it before all other styles, or install it and import the file.',
    });
  }
}

/** Several sheets as one that means the same. Remote `@import`s and `@namespace` only work at the top, so they move. */
export function joinSheets(context: BuildContext, sheets: readonly Root[]): Root {
  const namespaces: Namespaces = new Map();
  const nodes = sheets.flatMap((sheet) => {
    shareNamespaces(sheet, namespaces);
    const own = sheet.nodes.filter((node) => !isAtRule(node, 'charset'));
    if (own[0]) own[0].raws.before = '\n';
    return own;
  });
  warnOfOvertaking(context, nodes);

  const imports = nodes.filter((node) => isAtRule(node, 'import'));
  // What the imports pass on their way up has the first say in the order of layers.
  const layers = new Set(layersOf(nodes.slice(0, nodes.findLastIndex((node) => isAtRule(node, 'import')) + 1)));
  const order = layers.size > 0 ? [postcss.atRule({ name: 'layer', params: [...layers].join(', ') })] : [];
  const head = [...order, ...imports, ...namespaces.values()];
  for (const node of head) node.raws.before = '\n';

  const joined = postcss.root({ raws: { semicolon: true, after: '\n' } });
  for (const node of [...head, ...nodes.filter((one) => !isAtRule(one, 'import'))]) joined.push(node);
  if (joined.first) joined.first.raws.before = '';
  return joined;
}
