import type { ChildNode, Container, Root } from 'postcss';

// Only what is safe without knowing the syntax, so that CSS newer than we are comes through whole. Values stay as they
// are written: `style()` queries compare their text, and scripts read it.

const LICENCE = /^!|@(license|preserve|copyright)\b/i;
/** Strings and escapes, in which white space counts. */
const VERBATIM = String.raw`"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|\\[\da-fA-F]{1,6}[ \t\n]?|\\[^]`;
const SPACE = String.raw`[ \t\n\r\f]`;
/** The at-rules whose preludes we know, and the marks in them that need no space. */
const MARKS = new Map([
  ['media', ',:'],
  ['container', ',:'],
  ['layer', ','],
]);

function squeeze(text: string, around: string): string {
  const pattern = new RegExp(`(${VERBATIM})|${SPACE}*([${around}])${SPACE}*|${SPACE}+`, 'g');
  return text.replace(pattern, (_, kept?: string, mark?: string) => kept ?? mark ?? ' ');
}

function minifyNode(node: ChildNode): void {
  if (node.type === 'comment') {
    if (LICENCE.test(node.text)) node.raws.before = '';
    else node.remove();
  } else if (node.type === 'decl') {
    // Hacks for old browsers, such as `*zoom`, are kept with the white space.
    const before = /[*_]$/.exec(node.raws.before ?? '')?.[0] ?? '';
    const value = `${node.prop} ${node.value}`.includes('--') ? node.raws.value : undefined;
    node.raws = { before, between: ':', important: '!important', value };
  } else if (node.type === 'rule') {
    node.selector = squeeze(node.selector, ',>+~');
    minifyChildren(node);
    if (node.nodes.length === 0) node.remove();
  } else {
    const marks = /style\(/i.test(node.params) ? undefined : MARKS.get(node.name.toLowerCase());
    const { params } = node.raws;
    minifyChildren(node);
    if (marks) node.params = squeeze(node.params, marks);
    else node.raws.params = params;
    node.raws.afterName = node.params ? ' ' : '';
    // An empty layer still takes its place in the order, and empty keyframes still fire events.
    if (node.nodes?.length === 0 && /^(media|container|supports)$/i.test(node.name)) node.remove();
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
