// A `declare module './x'` has no file to name once x is rolled up, and x's declarations may have been renamed. So each
// of its statements goes through Rollup in a marked block, beside a reference from which its new name can be read.
import { importsOf, localNames, mentions } from './bindings';
import type { Declaration, Edit } from './declaration';
import type { Graph } from './graph';
import { allExports, targetOf } from './origins';
import { Scope } from './scope';
import { lifting } from './stand-ins';
import type { Statement } from './statements';

const MARK = 'tsx-pack:augmentation';
const NAME = '__augmented';

/** A statement with its doc comment, with other modifiers and another name. */
function respell(file: Declaration, statement: Statement, modifiers: string, name: string): string {
  const rest = statement.tokens.slice(statement.modifiers.length);
  const old = rest.find(({ text }) => text === statement.names[0]) ?? { start: statement.end, end: statement.end };
  const { text } = file;
  const comment = text.slice(file.startWithComment(statement), statement.start);
  return comment + modifiers + text.slice(rest[0]?.start, old.start) + name + text.slice(old.end, statement.end);
}

/** Marks the augmentations in a file of the graph, and gives the sources that they add to. */
export function markAugmentations(graph: Graph, source: string, canMerge: (file: Declaration) => boolean): string[] {
  const file = graph.get(source);
  if (!file.isModule || !canMerge(file)) return [];
  const scope = new Scope(graph, file);
  const inScope = localNames(file.statements);
  const additions: [target: string, name: string][] = [];
  const targets: string[] = [];

  const edits = file.statements.flatMap((block): Edit[] => {
    const other = block.keyword === 'module' ? targetOf(graph, file, block.names[0] ?? '').other : undefined;
    if (!other || !canMerge(other)) return [];
    targets.push(other.source);
    const exported = new Set(allExports(graph, other).map(({ outer }) => outer));
    // Inside the block, all that the other module exports is in scope.
    for (const name of mentions(block.tokens)) {
      if (!exported.has(name) || inScope.has(name) || name === 'default') continue;
      inScope.add(name);
      scope.lines.push(`import { ${name} } from ${JSON.stringify(other.source)};`);
    }
    const parts = (block.body ?? []).map((statement) => {
      const [name = ''] = statement.names;
      const inner = statement.modifiers.some(({ text }) => text === 'default') ? 'default' : name;
      if (!exported.has(inner)) {
        additions.push([other.source, name]);
        return respell(file, statement, 'export declare ', name);
      }
      const target = scope.local({ inner, outer: name, from: other.source });
      return `declare module "${MARK}" {\ntype __target = ${target};\n${respell(file, statement, '', NAME)}\n}`;
    });
    return [{ start: block.start, end: block.end, text: parts.join('\n') }];
  });
  if (edits.length === 0) return [];
  graph.set(file.edit([...edits, file.appending(scope.lines)]));
  for (const [target, name] of additions) {
    const other = graph.get(target);
    graph.set(other.edit([other.appending([`export { ${name} } from ${JSON.stringify(source)};`])]));
  }
  return targets;
}

/** Turns each marked block of a rolled-up file into a declaration that merges with its target. */
export function mergeAugmentations(file: Declaration): Declaration {
  const edits = file.statements.flatMap(({ names, body: [marker, statement] = [], start, end }): Edit[] => {
    if (names[0] !== MARK || !statement) return [];
    const name = marker?.tokens[3]?.text ?? '';
    const imported = importsOf(file.statements).find(({ outer }) => outer === name);
    const text = imported
      ? `declare module ${JSON.stringify(imported.from)} {\n${respell(file, statement, '', imported.inner)}\n}`
      : respell(file, statement, lifting(statement)[0]?.text ?? '', name);
    return [{ start, end, text }];
  });
  return file.edit(edits);
}
