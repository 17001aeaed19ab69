import type { ChildNode, Container, Root } from 'postcss';
import parseValue, { type Node } from 'postcss-value-parser';

// Only what is safe without knowing the syntax, so that CSS newer than we are comes through whole.

const LICENCE = /^!|@(license|preserve|copyright)\b/i;
/** Strings and escapes, in which white space counts. */
const VERBATIM = String.raw`"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|\\[\da-fA-F]{1,6}[ \t\n]?|\\[^]`;
const SPACE = String.raw`[ \t\n\r\f]`;

function squeeze(text: string, around: string): string {
  const pattern = new RegExp(`(${VERBATIM})|${SPACE}*([${around}])${SPACE}*|${SPACE}+`, 'g');
  return text.replace(pattern, (_, kept?: string, mark?: string) => kept ?? mark ?? ' ');
}

function shorten(node: Node): false | undefined {
  if (node.type === 'space') node.value = ' ';
  if (node.type === 'div' || node.type === 'function') node.before = node.after = '';
  if (node.type === 'word') {
    node.value = node.value
      .replace(/^(-?)0(\.\d+[a-z%]*)$/i, '$1$2')
      .replace(/^#([\da-f])\1([\da-f])\2([\da-f])\3$/i, '#$1$2$3');
  }
  return node.type === 'function' && /^(url|(-moz-)?element)$/i.test(node.value) ? false : undefined;
}

function minifyValue(value: string): string {
  // An escape may end in a space, and old filters are not CSS.
  return /\\|progid:/.test(value) ? value : parseValue.stringify(parseValue(value).walk(shorten).nodes);
}

function minifyNode(node: ChildNode): void {
  if (node.type === 'comment') {
    if (LICENCE.test(node.text)) node.raws.before = '';
    else node.remove();
  } else if (node.type === 'decl') {
    // Scripts read a custom property's text, and a lone space is a value.
    const isCustom = node.prop.startsWith('--');
    node.value = isCustom ? node.value.trim() || ' ' : minifyValue(node.value);
    // Hacks for old browsers, such as `*zoom`, are kept with the white space.
    node.raws = { before: /[*_]$/.exec(node.raws.before ?? '')?.[0] ?? '', between: ':', important: '!important' };
  } else if (node.type === 'rule') {
    node.selector = squeeze(node.selector, ',>+~');
    minifyChildren(node);
    if (node.nodes.length === 0) node.remove();
  } else {
    const isQuery = /^(media|container)$/i.test(node.name);
    if (!/url\(/i.test(node.params)) node.params = squeeze(node.params, isQuery ? ',:' : ',');
    minifyChildren(node);
    node.raws.afterName = node.params ? ' ' : '';
    // An empty layer still takes its place in the order, and empty keyframes still fire events.
    if (node.nodes?.length === 0 && (isQuery || node.name === 'supports')) node.remove();
  }
}

function minifyChildren(container: Container): void {
  container.raws = { before: '', between: '', after: '', semicolon: false };
  container.each(minifyNode);
  // A statement such as `@layer a, b` needs its end, should anything be appended.
  container.raws.semicolon = container.last?.type === 'atrule';
}

export function minifyCss(root: Root): void {
  minifyChildren(root);
}
