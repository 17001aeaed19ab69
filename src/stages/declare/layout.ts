import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import { isWithin, specifierFor } from '../../base/paths';
import type { TypesEntry } from '../plan/types';

/** The entries that can share declarations, because TypeScript reads their files alike. */
export interface Flavour {
  /** `.d.ts`, `.d.mts` or `.d.cts`. */
  extension: string;
  format: TypesEntry['format'];
  entries: TypesEntry[];
  /** Where the files go that are no entry's. */
  folder: string;
}

/** The folder that mirrors the source root, going by one entry: `dist` for `src/a/b.ts` at `dist/a/b.d.ts`. */
function mirrorOf(sourceRoot: string, { source, file }: TypesEntry): string {
  let [from, to] = [path.dirname(source), path.dirname(file)];
  // `src/a/index.ts` may be at `dist/a.d.ts`.
  if (path.basename(from) !== path.basename(to) && from !== sourceRoot) from = path.dirname(from);
  while (from !== sourceRoot && isWithin(sourceRoot, from) && path.basename(from) === path.basename(to))
    [from, to] = [path.dirname(from), path.dirname(to)];
  return to;
}

function folderFor({ project, plan }: BuildContext, entries: readonly TypesEntry[]): string {
  const holdsSources = (folder: string): boolean => isWithin(folder, project.root) || isWithin(folder, plan.sourceRoot);
  const [mirror = plan.outDir] = entries
    .map((entry) => mirrorOf(plan.sourceRoot, entry))
    .sort((a, b) => a.length - b.length);
  // Among the user's own files, ours could take a name of theirs, and the next compile would take them for sources.
  return [mirror, plan.outDir].find((folder) => !holdsSources(folder)) ?? path.join(plan.outDir, '.types');
}

export function flavoursOf(context: BuildContext): Flavour[] {
  const extensionOf = ({ file }: TypesEntry): string => /\.d\.[cm]ts$/.exec(file)?.[0] ?? '.d.ts';
  const flavours = new Map<string, Omit<Flavour, 'folder'>>();
  for (const entry of context.plan.types) {
    const [extension, { format }] = [extensionOf(entry), entry];
    const flavour = flavours.get(extension + format) ?? { extension, format, entries: [] };
    if (!flavour.entries.some(({ file }) => file === entry.file)) flavour.entries.push(entry);
    flavours.set(extension + format, flavour);
  }
  return [...flavours.values()].map((flavour) => ({ ...flavour, folder: folderFor(context, flavour.entries) }));
}

/** Hands out a path for each declaration: the source's own, below the flavour's folder, unless that is taken. */
export class Places {
  /** In lower case, as some file systems see them. */
  readonly #taken: Set<string>;

  constructor(context: BuildContext) {
    const { types, jobs, switches } = context.plan;
    // TypeScript would take a declaration beside an output for that output's types.
    const beside = [...jobs.flatMap((job) => job.entries), ...switches].map(({ file }) =>
      file.replace(/\.([cm]?)js$/, '.d.$1ts'),
    );
    this.#taken = new Set([...types.map(({ file }) => file), ...beside].map((file) => file.toLowerCase()));
  }

  /** `name` is the source's path from the source root. */
  take(name: string, folder: string, extension: string): string {
    const stem = name
      .replace(/(\.d)?\.([cm]?[jt]s|[jt]sx)$/, '')
      .replace(/\.d\.(\w+)$/, '.$1')
      // npm packs nothing in a `node_modules`.
      .replace(/(?<=^|\/)(\.\.|node_modules|\w:)(?=\/)/g, '_');
    for (let count = 1; ; count++) {
      const file = path.join(folder, `${stem}${count > 1 ? `-${count}` : ''}${extension}`);
      if (this.#taken.has(file.toLowerCase())) continue;
      this.#taken.add(file.toLowerCase());
      return file;
    }
  }
}

/** How one declaration file imports another: by the JavaScript's name, which every module resolution understands. */
export function importPath(from: string, to: string): string {
  return specifierFor(from, to).replace(/\.d\.([cm]?)ts$/, '.$1js');
}
