import type { FormatName } from '../project/options/specs/per-output';
import type { Env, Plan, Target } from './types';

/** A file that a plan promises. Paths are absolute. */
export interface PlannedFile {
  file: string;
  source: string;
  /** What asks for it, such as `exports["./peek"].import`, `main`, `--format` or `default`. */
  field: string;
  kind: 'entry' | 'switch' | 'types';
  /** For declarations, how TypeScript reads them. */
  format: FormatName;
  /** Undefined where the file follows the consumer's `NODE_ENV`. */
  env?: Env;
  /** Undefined for declarations. */
  target?: Target;
  minify?: boolean;
  executable?: boolean;
  /** It stands behind a switch, so consumers never name it. */
  internal?: boolean;
}

/** Every file that the plan promises, in the order of their paths. Chunks, maps and styles depend on the code. */
export function plannedFiles({ jobs, switches, types }: Plan): PlannedFile[] {
  const built = jobs.flatMap(({ entries, formatName: format, env, target, minify }) =>
    entries.map((entry): PlannedFile => ({ ...entry, kind: 'entry', format, ...(env && { env }), target, minify })),
  );
  const targets = new Map(built.map(({ file, target }) => [file, target]));
  const switched = switches.map(({ file, source, field, development }): PlannedFile => ({
    file,
    source,
    field,
    kind: 'switch',
    format: 'cjs',
    target: targets.get(development),
  }));
  const declared = types.map((entry): PlannedFile => ({ ...entry, kind: 'types' }));
  return [...built, ...switched, ...declared].sort((a, b) => (a.file < b.file ? -1 : 1));
}
