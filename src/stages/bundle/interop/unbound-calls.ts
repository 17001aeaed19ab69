import type { MemberExpression, Node } from 'estree';
import type MagicString from 'magic-string';
import { childrenOf, isDeclaredIn, spanOf } from '../../../base/ast';
import { declaredBy, type ChunkBody } from './chunk-body';

/** For each variable, the properties of it that stand for an imported name. `undefined` is all of them. */
type Imported = Map<string, ReadonlySet<string> | undefined>;

/** What a chunk takes from each of its dependencies. */
export interface Takings {
  namesFrom(dependency: string): string[];
  isChunk(dependency: string): boolean;
}

function importedNames({ statements, dependencies }: ChunkBody, { namesFrom, isChunk }: Takings): Imported {
  const imported: Imported = new Map([['exports', undefined]]);
  // As in `const dep__default = _interopDefault(dep)`.
  const views = statements.flatMap(declaredBy).flatMap(([name, value]) => {
    if (value?.type !== 'CallExpression' || value.callee.type !== 'Identifier') return [];
    const [of] = value.arguments;
    return value.callee.name.startsWith('_interop') && of?.type === 'Identifier' ? { name, of: of.name } : [];
  });
  for (const [variable, dependency] of dependencies) {
    const names = namesFrom(dependency);
    const own = views.filter(({ of }) => of === variable);
    if (names.includes('default')) for (const { name } of own) imported.set(name, new Set(['default']));
    // Where a package's variable is itself a namespace or a default import, a call on it may be a method call in the source.
    const mayBeDefault = names.includes('default') && names.length > 1;
    const standsAlone = !isChunk(dependency) && own.length === 0 && (names.includes('*') || mayBeDefault);
    if (!standsAlone) imported.set(variable, new Set(names));
  }
  return imported;
}

function nameIn({ property, computed }: MemberExpression): string {
  return property.type === 'Identifier' && !computed ? property.name : String('value' in property && property.value);
}

/** Whether a statement that starts with a parenthesis would go on with this one. The linker ends all others with `;`. */
function isOpenEnded(statement: Node | undefined): boolean {
  if (statement?.type === 'IfStatement') return isOpenEnded(statement.alternate ?? statement.consequent);
  if (statement && /^(For\w*|While|Labeled)Statement$/.test(statement.type))
    return isOpenEnded((statement as { body: Node }).body);
  if (statement?.type !== 'ReturnStatement' && statement?.type !== 'ThrowStatement') return false;
  return Boolean(statement.argument) && spanOf(statement).end === spanOf(statement.argument as Node).end;
}

/** Calls of imported functions get no `this`, as in an ES module: `dep.run()` becomes `(0, dep.run)()`. */
export function unbindCalls(text: MagicString, body: ChunkBody, takings: Takings): void {
  const imported = importedNames(body, takings);
  const ancestors: Node[] = [];
  const openEnded = new Set<number>();

  function visit(node: Node, before: Node | undefined): void {
    if (node.type === 'ExpressionStatement' && isOpenEnded(before)) openEnded.add(spanOf(node).start);
    const callee = node.type === 'CallExpression' ? node.callee : node.type === 'TaggedTemplateExpression' && node.tag;
    if (callee && callee.type === 'MemberExpression' && callee.object.type === 'Identifier') {
      const { name } = callee.object;
      const isImport = imported.has(name) && (imported.get(name)?.has(nameIn(callee)) ?? true);
      const { start, end } = spanOf(callee);
      if (isImport && !isDeclaredIn(ancestors, name))
        text.prependRight(start, openEnded.has(start) ? ';(0, ' : '(0, ').appendLeft(end, ')');
    }
    ancestors.push(node);
    childrenOf(node).forEach((child, at, all) => visit(child, all[at - 1]));
    ancestors.pop();
  }
  for (const statement of body.statements) visit(statement, undefined);
}
