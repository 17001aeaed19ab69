// Merges declaration files with TypeScript's own parser and checker:
//   modules.ts  follows each import and export to the entity that it means;
//   parts.ts    cuts the files into statements, and finds the entities that each one uses;
//   chunks.ts   decides which statements go to which file;
//   names.ts    names the entities apart, and print*.ts write the files;
//   verify.ts   compiles the result, and compares what every name means.
import type ts from 'typescript';
import { chunksOf, findRoots, groupRoots } from './chunks';
import { Modules } from './modules';
import { Parts } from './parts';
import { printChunks } from './print';
import { CannotMerge, createProgram, type Environment } from './program';
import { verify } from './verify';

export { CannotMerge };

export interface MergeRequest extends Environment {
  /** The text of every declaration file, by its path in `folder`. They import each other by relative specifiers. */
  files: ReadonlyMap<string, string>;
  /** Those that may become part of another. The rest stay as they are. */
  merged: ReadonlySet<string>;
  /** The merged modules that keep a file. */
  roots: readonly string[];
  /** The files that a file leads to, itself included. */
  reach(file: string): string[];
  /** Whether consumers may lack a package, which is then imported only where its names are needed. */
  isOptional(specifier: string): boolean;
}

/** The text for each root, and for the files `shared-1.d.ts` and so on. Throws `CannotMerge`. */
export function merge(request: MergeRequest): Map<string, string> {
  const { files, merged, folder } = request;
  const program = createProgram(files, request);
  const modules = new Modules(program, merged);
  const order = program.getSourceFiles().filter((file) => modules.isMerged(file));
  // The native compiler may know syntax that this one does not.
  const unread = order.find((file) => program.getSyntacticDiagnostics(file).length > 0);
  if (unread) throw new CannotMerge(unread.fileName, 'TypeScript 5.9, which merges them, cannot parse this file');
  const parsed = (names: readonly string[]): ts.SourceFile[] => {
    const wanted = new Set(names);
    return order.filter(({ fileName }) => wanted.has(fileName));
  };
  const roots = findRoots(modules, new Parts(modules), parsed(request.roots), (file) =>
    parsed(request.reach(file.fileName)),
  );

  let shared = 0;
  const printed = groupRoots(roots).flatMap((group) => {
    const chunks = chunksOf(group, order, () => `${folder}/shared-${++shared}.d.ts`);
    return printChunks(modules, chunks, request.isOptional);
  });
  const texts = new Map(printed.map(({ chunk, text }) => [chunk.fileName, text]));
  const apart = [...files].filter(([file]) => !merged.has(file));
  verify(program, createProgram(new Map([...apart, ...texts]), request), printed);
  return texts;
}
