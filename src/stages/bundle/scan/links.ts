import type { ImportAttribute, Node, Program } from 'estree';
import { nodesAt, spanOf } from '../../../base/ast';
import { IMPORT_IN_EXPRESSION } from '../../../base/global-reads';
import { staticString } from '../../../base/static-string';
import { boundBy, nameOf } from '../../../base/walk';
import { topLevelAwaitIn } from '../order/scopes';

export type Span = [start: number, end: number];

/** An import statement, a re-export, or an `import()` of a fixed specifier. */
export interface Request {
  specifier: string;
  kind: 'import' | 'export' | 'star' | 'lazy';
  /** What it takes. `*` is the namespace. */
  names: string[];
  /** Those of them that the module exports again. */
  passedOn: string[];
  attributes: Record<string, string>;
  start: number;
  /** From the specifier to the end of the attributes, if there are any. */
  attributesAt?: Span;
}

/** All that linking needs to know of a module's code. Its syntax tree is far larger, and is not kept. */
export interface Links {
  requests: Request[];
  /** By specifier, and under `.` its own. */
  exportedBindings: Record<string, string[]>;
  directives: Span[];
  /** The names that it declares at the top level, and those among them that are classes. */
  declared: string[];
  classes: string[];
  /** Each `import.meta`, with the property that is read of it. */
  metas: { at: Span; property: string | null }[];
  /** Whether it has a top-level `await`. */
  hasAwait: boolean;
}

const spanned = (node: Node): Span => [spanOf(node).start, spanOf(node).end];

function exportedBy(node: Node): string[] {
  if (node.type === 'ExportDefaultDeclaration') return ['default'];
  if (node.type === 'ExportAllDeclaration') return [node.exported ? nameOf(node.exported) : '*'];
  if (node.type !== 'ExportNamedDeclaration') return [];
  const { declaration, specifiers } = node;
  return declaration ? boundBy(declaration) : specifiers.map(({ exported }) => nameOf(exported));
}

/** `listed` has the variables in the module's own `export { … }`. */
function staticRequest(node: Program['body'][number], code: string, listed: ReadonlySet<string>): Request[] {
  if (!('source' in node) || !node.source) return [];
  const specifiers = 'specifiers' in node ? node.specifiers : [];
  const taken = specifiers.map((one) => {
    if (one.type === 'ImportDefaultSpecifier') return 'default';
    if (one.type === 'ImportNamespaceSpecifier') return '*';
    return nameOf(one.type === 'ImportSpecifier' ? one.imported : one.local);
  });
  const isAll = node.type === 'ExportAllDeclaration';
  const names = isAll && node.exported ? ['*'] : taken;
  const isPassedOn = (at: number): boolean =>
    node.type !== 'ImportDeclaration' || listed.has(node.specifiers[at]?.local.name ?? '');
  const given: ImportAttribute[] = node.attributes ?? [];
  const { start, end } = spanOf(node);
  return [
    {
      specifier: String(node.source.value),
      kind: node.type === 'ImportDeclaration' ? 'import' : isAll && !node.exported ? 'star' : 'export',
      names,
      passedOn: names.filter((_, at) => isPassedOn(at)),
      attributes: Object.fromEntries(given.map(({ key, value }) => [nameOf(key), String(value.value)])),
      start,
      ...(given.length > 0 && { attributesAt: [spanOf(node.source).end, code[end - 1] === ';' ? end - 1 : end] }),
    },
  ];
}

export function linksOf(ast: Program, code: string): Links {
  const links: Links = {
    requests: [],
    exportedBindings: { '.': [] },
    directives: [],
    declared: [],
    classes: [],
    metas: [],
    hasAwait: code.includes('await') && topLevelAwaitIn(ast) !== undefined,
  };
  const listed = new Set(
    ast.body.flatMap((node) =>
      node.type === 'ExportNamedDeclaration' && !node.source ? node.specifiers.map(({ local }) => nameOf(local)) : [],
    ),
  );
  for (const node of ast.body) {
    if ('directive' in node) links.directives.push(spanned(node as Node));
    const declared = (('declaration' in node && node.declaration) || node) as Node;
    links.declared.push(...boundBy(declared));
    if (declared.type === 'ClassDeclaration') links.classes.push(...boundBy(declared));
    const requests = staticRequest(node, code, listed);
    links.requests.push(...requests);
    const names = exportedBy(node);
    if (names.length > 0) (links.exportedBindings[requests[0]?.specifier ?? '.'] ??= []).push(...names);
  }
  for (const { index } of code.matchAll(new RegExp(IMPORT_IN_EXPRESSION, 'g'))) {
    const [node, parent] = nodesAt(ast, index + 'import'.length);
    if (node?.type === 'MetaProperty') {
      const isRead = parent?.type === 'MemberExpression' && parent.object === node;
      const { property: key, computed } = isRead ? parent : {};
      const property = (key?.type === 'Identifier' && !computed ? key.name : key && staticString(key)) ?? null;
      links.metas.push({ at: spanned(parent && property !== null ? parent : node), property });
    }
    const specifier = node?.type === 'ImportExpression' ? staticString(node.source) : undefined;
    if (node?.type !== 'ImportExpression' || specifier === undefined || spanOf(node).start !== index) continue;
    const attributesAt: Span | undefined = node.options
      ? [spanOf(node.source).end, spanOf(node.options).end]
      : undefined;
    links.requests.push({
      specifier,
      kind: 'lazy',
      names: ['*'],
      passedOn: [],
      attributes: {},
      start: index,
      attributesAt,
    });
  }
  return links;
}
