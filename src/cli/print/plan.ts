import { describePlan, type JobDescription } from '../../stages/plan/describe';
import { groupBy } from '../../base/group-by';
import type { PlannedFile } from '../../stages/plan/planned-files';
import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import { plural } from '../../base/bytes';
import { colorsFor } from '../../base/colors';

function traitsOf(file: PlannedFile, job: JobDescription | undefined): string {
  if (file.kind === 'types') return `types, ${file.format}`;
  if (file.kind === 'switch' || !job) return 'cjs, switches on NODE_ENV';
  return [
    file.format + (job.globalName ? ` as ${job.globalName}` : ''),
    file.env,
    file.target === 'node' && 'node',
    typeof job.syntax === 'string' ? job.syntax : 'browserslist',
    file.minify && 'minified',
    file.executable && 'executable',
    job.preserveModules && 'a file a module',
  ]
    .filter(Boolean)
    .join(', ');
}

/** What `build --dry-run` prints: under each source its files, what they are, and the field that asks for each. */
export function formatPlan(project: Project, plan: Plan): string {
  const colors = colorsFor(process.stdout);
  const { name = 'the library', profile, files, jobs } = describePlan(project, plan);
  const jobOf = new Map(jobs.flatMap((job) => job.files.map((file) => [file, job] as const)));
  const rows = files.map((file) => ({ ...file, traits: traitsOf(file, jobOf.get(file.file)) }));
  const widthOf = (column: 'file' | 'traits'): number =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0);
  const [fileWidth, traitsWidth] = [widthOf('file'), widthOf('traits')];
  const sections = [...groupBy(rows, ({ source }) => source)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([source, own]) => [
      colors.bold(source),
      ...own.map(
        ({ file, traits, field }) =>
          `  ${colors.cyan(file.padEnd(fileWidth))}  ${traits.padEnd(traitsWidth)}  ${colors.dim(field)}`,
      ),
    ]);
  const subject = profile === undefined ? name : `${name} (profile ${profile})`;
  return [
    ...sections,
    `A build of ${subject} would write ${plural(files.length, 'file')}, with their chunks and maps.`,
  ].join('\n');
}
