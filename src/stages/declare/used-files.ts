import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import type { Checked } from '../compile/types';
import { isInstalled } from '../../base/file-kinds';
import { readText } from '../../base/read-text';
import type { Graph } from './graph';

/** Loose on purpose: it reads sources, and a wrong hit costs only a declaration too many. */
const IMPORT = /\b(?:from|import|require|reference\s+path\s*=)\s*\(?\s*(['"])([^'"\n]+)\1/g;

/** Which of the project's files each entry's code uses, also those that leave no trace in its declarations. */
export class UsedFiles {
  readonly #program: ReadonlySet<string>;
  readonly #byEntry = new Map<string, Set<string>>();

  constructor(
    private readonly context: BuildContext,
    checked: Checked,
    private readonly graph: Graph,
  ) {
    this.#program = new Set(checked.files.filter((file) => !isInstalled(context.project.root, file)));
  }

  by(entry: string): Set<string> {
    const known = this.#byEntry.get(entry);
    if (known) return known;
    const used = new Set([entry, this.graph.sourceOfEntry(entry)]);
    for (const file of used) {
      for (const [match, , specifier = ''] of readText(file).matchAll(IMPORT)) {
        const isPath = match.startsWith('reference');
        const target = isPath ? path.resolve(path.dirname(file), specifier) : this.graph.resolve(specifier, file);
        if (target && this.#program.has(target)) used.add(target);
      }
    }
    this.#byEntry.set(entry, used);
    return used;
  }

  /** Entries without declarations count too, such as a command. */
  byAnyEntry(source: string): boolean {
    const { types, jobs } = this.context.plan;
    return [...types, ...jobs.flatMap((job) => job.entries)].some((entry) => this.by(entry.source).has(source));
  }
}
