import { groupBy } from '../../../base/group-by';
import type { Chunk, Root } from './chunks';
import { reexportOf, type Entity, type Resolved } from './entities';
import type { Modules } from './modules';
import { chooseNames } from './names';
import type { Part } from './parts';
import { loadedSpecifiers, printHeader, printImports, printStars } from './print-imports';
import { printExports, printPart, type NameOf } from './print-part';
import { specifierOf } from './program';

/** A chunk's text, and where each part stands in it. */
export interface Printed {
  chunk: Chunk;
  text: string;
  spans: { part: Part; start: number; end: number }[];
}

/** The chunk that declares each entity. Any other chunk that holds a part of it only adds to it. */
function homesOf(chunks: readonly Chunk[]): Map<Entity, Chunk> {
  const homes = new Map<Entity, Chunk>();
  const sharedFirst = chunks.toSorted((a, b) => Number(Boolean(a.root)) - Number(Boolean(b.root)));
  for (const isAddition of [false, true]) {
    for (const chunk of sharedFirst) {
      const parts = chunk.parts.filter(({ kind }) => (kind === 'augmentation') === isAddition);
      for (const { entity } of parts.flatMap((part) => part.declares)) if (!homes.has(entity)) homes.set(entity, chunk);
    }
  }
  return homes;
}

/** The text of a group's chunks. `isOptional` tells the packages that consumers may lack. */
export function printChunks(
  modules: Modules,
  chunks: readonly Chunk[],
  isOptional: (name: string) => boolean,
): Printed[] {
  const names = chooseNames(modules, chunks);
  const nameOf: NameOf = (entity) => names.get(entity) ?? entity.name;
  const homes = homesOf(chunks);
  const quoted = ({ fileName }: Chunk): string => JSON.stringify(specifierOf(fileName));
  const listedBy = ({ file }: Root): Map<string, Resolved> =>
    new Map([...modules.exportsOf(file)].filter(([, { entity }]) => !reexportOf(entity)));

  function opening(chunk: Chunk): string[] {
    const { root, parts, loads } = chunk;
    const exported = root ? [...listedBy(root).values()].map(({ entity }) => entity) : [];
    const needed = [...new Set([...parts.flatMap((part) => part.needs), ...exported])];
    const imported = needed.filter((entity) => entity.kind === 'imported');
    const borrowed = groupBy(needed, (entity) => quoted(homes.get(entity) ?? chunk));
    borrowed.delete(quoted(chunk));
    const named = new Set([...imported.map(({ from }) => from.specifier), ...borrowed.keys()]);
    const loaded = root ? [...loadedSpecifiers(modules, root, isOptional), ...loads.map(quoted)] : [];
    return [
      ...new Set(root ? printHeader(root) : []),
      ...printImports(imported, nameOf),
      ...[...borrowed].map(([from, entities]) => `import { ${entities.map(nameOf).join(', ')} } from ${from};`),
      ...[...new Set(loaded)].filter((from) => !named.has(from)).map((from) => `import ${from};`),
    ];
  }

  function closing(chunk: Chunk): string[] {
    const { root } = chunk;
    const own = [...homes].filter(([, home]) => home === chunk).map(([entity]) => nameOf(entity));
    if (!root) return [`export { ${own.join(', ')} };`];
    const lists = printExports(listedBy(root), nameOf);
    // With no export list, a declaration file would export all that it declares.
    return [...new Set(printStars(modules, root)), ...(lists.length > 0 ? lists : ['export {};'])];
  }

  return chunks.map((chunk) => {
    const lines = (some: string[]): string => some.map((line) => `${line}\n`).join('');
    let text = lines(opening(chunk));
    const spans = chunk.parts.map((part) => {
      const home = (part.declares[0] && homes.get(part.declares[0].entity)) ?? chunk;
      const start = text.length;
      text += lines([printPart(modules, part, nameOf, home === chunk ? undefined : quoted(home))]);
      return { part, start, end: text.length };
    });
    return { chunk, spans, text: text + lines(closing(chunk)) };
  });
}
