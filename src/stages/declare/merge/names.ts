import ts from 'typescript';
import type { Chunk } from './chunks';
import type { Entity } from './entities';
import type { Modules } from './modules';
import type { Use } from './parts';

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

/** What an import is called is free, and the name of an export need not be fit for a declaration. */
function wishOf({ kind, name }: Entity): string {
  const isFit = isIdentifier(name) && ts.identifierToKeywordKind(ts.factory.createIdentifier(name)) === undefined;
  return kind === 'declared' || isFit ? name : `_${name.replace(/[^\w$]/g, '_')}`;
}

/** Names every entity of some chunks, so that each name means the same wherever it is used. */
export function chooseNames(modules: Modules, chunks: readonly Chunk[]): Map<Entity, string> {
  const parts = chunks.flatMap((chunk) => chunk.parts);
  const uses = new Map(parts.flatMap((part) => part.needs).map((entity): [Entity, Use[]] => [entity, []]));
  for (const use of parts.flatMap((part) => part.uses)) uses.get(use.entity)?.push(use);
  /** A type parameter, an `infer`, a parameter or a member of a namespace would be found first. */
  const isHiddenAt = (name: string, { site, meaning }: Use): boolean => {
    const found = modules.checker.resolveName(name, site, meaning, true);
    return found !== undefined && !modules.isAtTop(found);
  };

  // What consumers import chooses first, as its name shows in their editors.
  const exported = chunks.flatMap(({ root }) => (root ? [...modules.exportsOf(root.file).values()] : []));
  const entities = new Set([...exported.map(({ entity }) => entity), ...uses.keys()]);
  const taken = new Set(parts.flatMap((part) => part.globals));
  const names = new Map<Entity, string>();
  for (const entity of entities) {
    const wish = wishOf(entity);
    const isFree = (name: string): boolean =>
      !taken.has(name) && !uses.get(entity)?.some((use) => isHiddenAt(name, use));
    let name = wish;
    for (let count = 1; !isFree(name); count++) name = `${wish}$${count}`;
    taken.add(name);
    names.set(entity, name);
  }
  return names;
}
