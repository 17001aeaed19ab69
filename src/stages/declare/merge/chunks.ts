import ts from 'typescript';
import { reexportOf, type Entity } from './entities';
import type { Modules } from './modules';
import type { Part, Parts } from './parts';
import { CannotMerge } from './program';
import { hasModifier } from './syntax';

/** A module that keeps a file, with all that it needs. */
export interface Root {
  file: ts.SourceFile;
  /** The merged files that a consumer loads with it. */
  loaded: ts.SourceFile[];
  parts: Set<Part>;
}

/** One file to write: a root's, or one for what several roots share. */
export interface Chunk {
  fileName: string;
  root?: Root;
  parts: Part[];
  /** The chunks that must be loaded with it, for the globals and augmentations in them. */
  loads: Chunk[];
}

/** Finds what each root needs. A module that no namespace can stand for becomes a root too. */
export function findRoots(
  modules: Modules,
  parts: Parts,
  first: readonly ts.SourceFile[],
  loadedWith: (file: ts.SourceFile) => ts.SourceFile[],
): Root[] {
  const files = new Set(first);
  const roots: Root[] = [];
  for (const file of files) {
    const root: Root = { file, loaded: loadedWith(file), parts: new Set() };
    const loaded = new Set(root.loaded);
    const entities = new Set<Entity>([...modules.exportsOf(file).values()].map(({ entity }) => entity));
    const add = (part: Part): void => {
      root.parts.add(part);
      for (const entity of part.needs) {
        entities.add(entity);
        files.add(reexportOf(entity)?.in ?? file);
      }
    };
    root.loaded.flatMap((one) => parts.ambientIn(one)).forEach(add);
    for (const entity of entities) {
      if (entity.kind === 'imported' && entity.file) files.add(entity.file);
      // An augmentation counts only for the roots that load its file.
      const seen = parts.of(entity).filter(({ node }) => loaded.has(node.getSourceFile()));
      if (seen.length === 0 && entity.kind !== 'imported')
        throw new CannotMerge(file.fileName, `it has "${entity.name}" only together with another entry`);
      seen.forEach(add);
    }
    roots.push(root);
  }
  return roots;
}

/** Whether a second copy would be another type, or clash with the first, or miss what is added to the first. */
function mustBeSingle({ kind, node }: Part): boolean {
  const isNominal = (one: ts.Node): boolean | undefined =>
    ts.isEnumDeclaration(one) ||
    ts.isPrivateIdentifier(one) ||
    hasModifier(one, ts.SyntaxKind.PrivateKeyword) ||
    hasModifier(one, ts.SyntaxKind.ProtectedKeyword) ||
    (ts.isTypeOperatorNode(one) && one.operator === ts.SyntaxKind.UniqueKeyword) ||
    // An empty interface is there for consumers to add to.
    (ts.isInterfaceDeclaration(one) && one.members.length === 0 && !one.heritageClauses) ||
    one.forEachChild(isNominal);
  return kind !== 'module' && (kind !== 'statement' || isNominal(node) === true);
}

/** Roots that must agree on some part are written together. Any other gets a copy of all that it needs. */
export function groupRoots(roots: readonly Root[]): Root[][] {
  const all = roots.flatMap((root) => [...root.parts]);
  const added = new Set(
    all.flatMap(({ kind, declares }) => (kind === 'augmentation' ? declares.map((one) => one.entity) : [])),
  );
  const single = [...new Set(all)].filter(
    (part) => mustBeSingle(part) || part.declares.some(({ entity }) => added.has(entity)),
  );
  let groups = roots.map((root) => [root]);
  for (const part of single) {
    const sharing = groups.filter((group) => group.some((root) => root.parts.has(part)));
    if (sharing.length > 1) groups = [sharing.flat(), ...groups.filter((group) => !sharing.includes(group))];
  }
  return groups;
}

/** Gives each part of a group one place: its root's file, or the file for just those roots that need it. */
export function chunksOf(group: readonly Root[], order: readonly ts.SourceFile[], nextShared: () => string): Chunk[] {
  const chunks = new Map<string, Chunk>(
    group.map((root) => [root.file.fileName, { fileName: root.file.fileName, root, parts: [], loads: [] }]),
  );
  const places = new Map(order.map((file, index) => [file, index]));
  // Of merging declarations the later wins, and the compiler takes augmentations last.
  const rank = ({ kind, node }: Part): number =>
    (kind === 'augmentation' ? order.length : 0) + (places.get(node.getSourceFile()) ?? 0);
  const position = ({ kind, node }: Part): number => (kind === 'module' ? node.end : node.pos);
  const parts = [...new Set(group.flatMap((root) => [...root.parts]))];
  for (const part of parts.sort((a, b) => rank(a) - rank(b) || position(a) - position(b))) {
    const users = group.filter((root) => root.parts.has(part)).map(({ file }) => file.fileName);
    const key = users.join('\n');
    const chunk = chunks.get(key) ?? { fileName: nextShared(), parts: [], loads: [] };
    chunks.set(key, chunk);
    chunk.parts.push(part);
    if (chunk.root || part.kind === 'statement' || part.kind === 'module') continue;
    for (const user of users) chunks.get(user)?.loads.push(chunk);
  }
  return [...chunks.values()];
}
