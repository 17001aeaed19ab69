import type { AtRule, Node, Root } from 'postcss';
import parseSelector, { type Selector } from 'postcss-selector-parser';
import parseValue from 'postcss-value-parser';
import { isAtRule } from './nodes';

// `@namespace` holds for one file, and only at its top. So before files are joined, each address gets one prefix.

/** The `@namespace` rules of a joined stylesheet, by their prefix. */
export type Namespaces = Map<string, AtRule>;

/** The prefix is empty for the default namespace. */
function declarationOf(rule: AtRule): { prefix: string; address: string; written: string } {
  const nodes = parseValue(rule.params).nodes.filter(({ type }) => type !== 'space' && type !== 'comment');
  const last = nodes.at(-1);
  return {
    prefix: nodes.length > 1 ? (nodes[0]?.value ?? '') : '',
    address: (last?.type === 'function' ? last.nodes[0]?.value : last?.value) ?? '',
    written: last ? parseValue.stringify(last) : '""',
  };
}

/** Writes the default namespace out: it limits each compound selector, also one that names no element. */
function qualify(selector: Selector, prefix: string): void {
  const owner = selector.parent?.type === 'pseudo' ? selector.parent.value?.toLowerCase() : undefined;
  // The arguments of the others, such as `:lang(en)`, are no selectors.
  if (owner && !/^:(is|where|not|has|host|host-context|nth-(last-)?child|:slotted)$/.test(owner)) return;
  const all = selector.nodes.filter(({ type }) => type !== 'comment');
  const of = all.findIndex(({ type, value }) => type === 'tag' && value === 'of');
  if (owner?.startsWith(':nth') && of < 0) return;
  const nodes = owner?.startsWith(':nth') ? all.slice(of + 1) : all;
  const starts = nodes.filter(
    ({ type }, at) => type !== 'combinator' && (nodes[at - 1]?.type ?? 'combinator') === 'combinator',
  );
  for (const node of starts) {
    // Inside `:is()` and its like, the last compound is limited only if it names an element.
    const isFree = node.type === 'nesting' || (owner !== undefined && node === starts.at(-1));
    if (node.type === 'tag' || node.type === 'universal') {
      const element = node as parseSelector.Tag;
      if (element.namespace === undefined) element.namespace = prefix;
    } else if (!isFree) selector.insertBefore(node, parseSelector.tag({ value: `${prefix}|*` }));
  }
}

function isInKeyframes({ parent }: Node): boolean {
  return parent?.type === 'atrule' && /keyframes$/i.test((parent as AtRule).name);
}

/** Moves a sheet's `@namespace` rules into `shared`, and rewrites its selectors to mean the same under those. */
export function shareNamespaces(root: Root, shared: Namespaces): void {
  const renamed = new Map<string, string>();
  for (const rule of root.nodes.filter((node) => isAtRule(node, 'namespace'))) {
    const { prefix, address, written } = declarationOf(rule);
    const isTaken = (name: string): boolean => declarationOf(shared.get(name) ?? rule).address !== address;
    let name = prefix || 'default';
    while (isTaken(name)) name += '_';
    shared.set(name, rule.clone({ params: `${name} ${written}` }));
    renamed.set(prefix, name);
    rule.remove();
  }
  if ([...renamed].every(([prefix, name]) => prefix === name)) return;

  const byDefault = renamed.get('');
  const rewrite = parseSelector((selectors) => {
    const inner: Selector[] = [];
    selectors.walk((node) => {
      if (node.type === 'selector') inner.push(node);
      else if ('namespace' in node && typeof node.namespace === 'string')
        node.namespace = renamed.get(node.namespace) ?? node.namespace;
    });
    if (byDefault) for (const selector of inner) qualify(selector, byDefault);
  });
  root.walkRules((rule) => {
    if (!isInKeyframes(rule)) rule.selector = rewrite.processSync(rule.selector, { lossless: false });
  });
}
