import type { Node, Program } from 'estree';
import type MagicString from 'magic-string';
import { childrenOf, isDeclaredIn, spanOf } from '../../../base/ast';
import { linksOf } from '../../../base/module-links';
import { declaredBy } from './chunk-body';

/** The variables that hold `createRequire(import.meta.url)`. */
function requireVariables(ast: Program, code: string): string[] {
  const { imports } = linksOf(ast);
  return ast.body.flatMap(declaredBy).flatMap(([name, value]) => {
    if (value?.type !== 'CallExpression' || value.callee.type !== 'Identifier') return [];
    const link = imports.get(value.callee.name);
    const [from] = value.arguments.map((one) => code.slice(spanOf(one).start, spanOf(one).end));
    return link?.id === 'node:module' && link.name === 'createRequire' && from === 'import.meta.url' ? name : [];
  });
}

/** Writes an ES module's `require` of each package that `isImported` as that package's default import. */
export function importRequired(text: MagicString, ast: Program, isImported: (specifier: string) => boolean): void {
  // Code that looks at the cache may mean to load a package anew.
  const requires = requireVariables(ast, text.original).filter((name) => !text.original.includes(`${name}.cache`));
  const variables = new Map<string, string>();
  const ancestors: Node[] = [];

  function variableFor(specifier: string): string {
    let name = `_required${variables.size}`;
    while (text.original.includes(name)) name += '_';
    return variables.get(specifier) ?? (variables.set(specifier, name), name);
  }

  function visit(node: Node): void {
    if (node.type === 'CallExpression' && node.callee.type === 'Identifier' && requires.includes(node.callee.name)) {
      const [first] = node.arguments;
      const specifier = first?.type === 'Literal' ? String(first.value) : undefined;
      if (specifier !== undefined && isImported(specifier) && !isDeclaredIn(ancestors, node.callee.name))
        text.update(spanOf(node).start, spanOf(node).end, variableFor(specifier));
    }
    ancestors.push(node);
    childrenOf(node).forEach(visit);
    ancestors.pop();
  }
  if (requires.length > 0) ast.body.forEach(visit);
  // After the other imports, which load it in its turn.
  for (const [specifier, name] of variables) text.append(`\nimport ${name} from ${JSON.stringify(specifier)};`);
}
