import { isDeepStrictEqual } from 'node:util';
import { exportsOf, importsOf, type Binding } from './bindings';
import type { Declaration } from './declaration';
import type { Graph } from './graph';
import type { Statement } from './statements';

/** Where a name is declared. It may take several statements, as overloads do. */
export interface Origin {
  file: Declaration;
  statements: Statement[];
}

/** What a specifier in a file stands for: the source of another declaration, or a package. */
export function targetOf(graph: Graph, file: Declaration, specifier: string): { target: string; other?: Declaration } {
  const reference = file.references.find((one) => one.specifier === specifier && one.kind !== 'effect');
  const link = reference && graph.link(file, reference);
  if (link && 'source' in link) return { target: link.source, other: graph.get(link.source) };
  return { target: link?.specifier ?? specifier };
}

/** A module's exports, with each `export *` spelled out. One that leads to a package stays as it is. */
export function allExports(graph: Graph, file: Declaration, seen = new Set<string>()): Binding[] {
  if (seen.has(file.source)) return [];
  seen.add(file.source);
  const own = exportsOf(file.statements);
  const starred = own.flatMap((binding) => {
    if (binding.outer !== '*') return [];
    const { other } = targetOf(graph, file, binding.from ?? '');
    if (!other) return binding;
    const names = allExports(graph, other, seen).filter(({ outer }) => outer !== 'default');
    return names.map(({ outer }) => ({ inner: outer, outer, from: binding.from, isType: binding.isType }));
  });
  const all = [...own.filter(({ outer }) => outer !== '*'), ...starred];
  return all.filter((binding, index) => all.findIndex(({ outer }) => outer === binding.outer) === index);
}

interface Step {
  file: Declaration;
  binding: Binding;
}

function stepBack(graph: Graph, { file, binding: { inner, from } }: Step): Step | undefined {
  if (inner === '*') return undefined;
  if (from === undefined) {
    const binding = importsOf(file.statements).find(({ outer }) => outer === inner);
    return binding && statementsNamed(file, inner).length === 0 ? { file, binding } : undefined;
  }
  const { other } = targetOf(graph, file, from);
  const binding = other && allExports(graph, other).find(({ outer }) => outer === inner);
  return binding && { file: other, binding };
}

function statementsNamed(file: Declaration, name: string): Statement[] {
  return file.statements.filter(({ keyword, names }) =>
    name === 'default'
      ? names.length === 0 && /^(class|function)$/.test(keyword)
      : keyword !== 'module' && names.includes(name),
  );
}

/** Each import and export that a name passes through, from `binding` back to where it is declared. */
export function trailOf(graph: Graph, file: Declaration, binding: Binding): Step[] {
  const trail: Step[] = [];
  const isNew = (step: Step): boolean =>
    !trail.some((one) => one.file === step.file && isDeepStrictEqual(one.binding, step.binding));
  for (let step: Step | undefined = { file, binding }; step && isNew(step); step = stepBack(graph, step))
    trail.push(step);
  return trail;
}

/** Undefined for a name that comes from a package, or stands for a whole module. */
export function originOf(graph: Graph, start: Declaration, first: Binding): Origin | undefined {
  const { file, binding } = trailOf(graph, start, first).at(-1) ?? { file: start, binding: first };
  const statements = binding.from === undefined ? statementsNamed(file, binding.inner) : [];
  return statements.length > 0 ? { file, statements } : undefined;
}
