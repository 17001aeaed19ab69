// What rollup-plugin-dts loses on the way.
import { bindingsOf, type Binding } from './bindings';
import type { Declaration, Edit } from './declaration';
import type { Graph } from './graph';
import { allExports, trailOf } from './origins';
import { splitStatements } from './statements';

/** The names that reach a module's exports through an `export type` or `import type`. They have no value at run time. */
export function typeOnlyExports(graph: Graph, file: Declaration): Set<string> {
  const isTypeOnly = (binding: Binding): boolean => trailOf(graph, file, binding).some((step) => step.binding.isType);
  return new Set(allExports(graph, file).flatMap((binding) => (isTypeOnly(binding) ? binding.outer : [])));
}

/** The plugin makes a plain export of `export type { SomeClass }`, which promises a value that is not there. */
export function restoreTypeOnly(file: Declaration, names: ReadonlySet<string> = new Set()): Declaration {
  const edits = file.statements.flatMap((statement): Edit[] => {
    const bindings = statement.keyword === 'export' ? bindingsOf(statement) : [];
    if (!bindings.some(({ outer, isType }) => names.has(outer) && !isType)) return [];
    const from = bindings[0]?.from === undefined ? '' : ` from ${JSON.stringify(bindings[0].from)}`;
    const spell = (name: string): string => (/^[\p{ID_Continue}$]+$/u.test(name) ? name : JSON.stringify(name));
    const line = (keyword: string, some: Binding[]): string[] => {
      if (some[0]?.inner === '*') return [`${keyword} * as ${some[0].outer}${from};`];
      const list = some.map(({ inner, outer }) =>
        inner === outer ? spell(inner) : `${spell(inner)} as ${spell(outer)}`,
      );
      return some.length > 0 ? [`${keyword} { ${list.join(', ')} }${from};`] : [];
    };
    const types = bindings.filter(({ outer }) => names.has(outer));
    const values = bindings.filter(({ outer }) => !names.has(outer));
    return [
      {
        start: statement.start,
        end: statement.end,
        text: [...line('export', values), ...line('export type', types)].join('\n'),
      },
    ];
  });
  return file.edit(edits);
}

/**
 * For `export * as ns`, the plugin declares an `ns_a` for each `a`. That copy has no doc comment, and only one meaning
 * of a name that is both a type and a value. A namespace can export `a` itself.
 */
export function simplifyNamespaces(file: Declaration): Declaration {
  const edits = file.statements.flatMap(({ keyword, names: [name], tokens }): Edit[] => {
    const [list, more] = keyword === 'namespace' ? splitStatements(tokens.filter(({ depth }) => depth > 0)) : [];
    if (list?.keyword !== 'export' || more) return [];
    const copies = new Map(
      bindingsOf(list).flatMap(({ inner, outer }) => (inner === `${name}_${outer}` ? [[inner, outer]] : [])),
    );
    const declared = file.statements.filter((one) => copies.has(one.names[0] ?? bindingsOf(one)[0]?.outer ?? ''));
    // A copy says nothing but its original's name, which tells it from a declaration of the user's.
    const isCopy = (copy: string): boolean =>
      declared.some(
        (one) =>
          one.tokens.some(({ text }) => text === copy) && one.tokens.some(({ text }) => text === copies.get(copy)),
      );
    for (const copy of [...copies.keys()].filter((one) => !isCopy(one))) copies.delete(copy);
    return [
      ...declared.filter((one) => one.tokens.some(({ text }) => copies.has(text))).map((one) => file.removing(one)),
      ...list.tokens.flatMap(({ text, start }, index) =>
        copies.has(text) ? { start, end: list.tokens[index + 2]?.start ?? start, text: '' } : [],
      ),
    ];
  });
  return file.edit(edits);
}
