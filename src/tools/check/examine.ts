import { statSync } from 'node:fs';
import path from 'node:path';
import { isDeclaration } from '../../base/file-kinds';
import { toList } from '../../stages/project/options/specs/spec';
import { relativeTo } from '../../base/paths';
import { plannedFiles, type PlannedFile } from '../../stages/plan';
import { checkBins } from './bins';
import { install } from '../consumer/consumer';
import { PackedCode } from '../consumer/packed-code';
import { withScratch } from '../consumer/scratch';
import type { CurrentBuild } from '../shared/current-build';
import { checkDevelopmentText } from './development-text';
import type { Examination } from './examination';
import { checkFields } from './fields';
import { checkFiles } from './files';
import { loadEntries, outcomeOf } from './load';
import { loadFindings } from './load-findings';
import { compareNames } from './names';
import { pack } from '../consumer/pack';
import { runPublint } from './publint';
import { subpathsOf, type Known } from '../consumer/subpaths';
import type { CheckResult, Finding } from './types';

/** One finding for each file or package that is lacking, however many things need it. */
function distinct(findings: readonly Finding[]): Finding[] {
  const byKey = new Map<string, Finding>();
  for (const finding of findings) {
    const { kind, subject, where, problem } = finding;
    const isAbsence = kind === 'missing-file' || kind === 'undeclared-dependency' || kind === 'not-installed';
    const key = JSON.stringify(isAbsence ? [kind, subject] : [kind, where, problem]);
    if (!byKey.has(key)) byKey.set(key, finding);
  }
  return [...byKey.values()];
}

function knownFiles({ plan, project }: CurrentBuild, folder: string): Known {
  const planned = (plan ? plannedFiles(plan) : []).filter(
    ({ kind, internal, executable }) => kind !== 'types' && !internal && !executable,
  );
  const main = plan?.subpaths[project.pkg.name ?? ''];
  const isForNode = ({ file, format }: PlannedFile): boolean =>
    format === 'cjs' || (format === 'esm' && (file.endsWith('.mjs') || project.pkg.type === 'module'));
  const paths = (some: readonly PlannedFile[]): string[] => some.map(({ file }) => relativeTo(folder, file));
  return { entries: paths(planned), byPath: paths(planned.filter((one) => one.source !== main && isForNode(one))) };
}

async function findAll(
  examination: Examination,
  build: CurrentBuild,
): Promise<Pick<CheckResult, 'entries' | 'findings'>> {
  const { packed, project } = examination;
  const loaded = await loadEntries(examination);
  const styles = (build.result?.files ?? [])
    .filter(({ kind }) => kind === 'style')
    .map((file) => relativeTo(packed.folder, path.join(project.root, file.path)));
  const hasTypes = [...packed.files].some(isDeclaration);
  const declarations = hasTypes ? (await import('./declarations')).readDeclarations(examination) : undefined;
  const findings = [
    ...checkFields(examination),
    ...checkFiles(examination, styles),
    ...(declarations?.findings ?? []),
    ...checkBins(examination),
    ...loadFindings(examination, loaded),
    ...loaded.flatMap((entry) => compareNames(examination, entry, declarations)),
    ...(await checkDevelopmentText(examination, loaded)),
  ];
  const lacksFiles = findings.some(({ kind, severity }) => kind === 'missing-file' && severity === 'error');
  const echoes = /^(NoResolution|UntypedResolution|InternalResolutionError|EXPORTS_GLOB_NO_MATCHED_FILES)$/;
  const ofTools = [
    ...(await runPublint(examination)),
    ...(hasTypes ? await (await import('./attw')).runAttw(examination, loaded) : []),
  ];
  findings.push(...ofTools.filter(({ subject }) => !lacksFiles || !echoes.test(subject)));
  return { entries: loaded.map(outcomeOf), findings };
}

/** Packs the outputs as they are, installs them in a temporary project, and examines that. */
export async function examine(build: CurrentBuild, options: Examination['options']): Promise<CheckResult> {
  const { project, plan, stale } = build;
  const packed = await pack(project.root, project.pkg);
  const subpaths = subpathsOf(packed, knownFiles(build, packed.folder));
  const code = new PackedCode(packed);
  const ignored = toList(options.ignore);
  const isWanted = ({ kind, subject }: Pick<Finding, 'kind' | 'subject'>): boolean =>
    !ignored.some((one) => one === kind || one === subject || one === `${kind}:${subject}`);
  // First, so that a mistake in the flag is told before the slow part.
  const compared = options.against
    ? await (await import('./against')).checkAgainst(project, options, isWanted)
    : undefined;
  const { entries, findings: found } = await withScratch((scratch) => {
    const consumer = install(scratch, packed, { from: [project.root] });
    return findAll({ project, plan, options, packed, consumer, subpaths, code }, build);
  });
  if (stale) found.unshift({ remedy: '', ...stale, kind: 'build', subject: 'stale', severity: 'warning' });

  const findings = [...distinct(found), ...(compared?.findings ?? [])]
    .filter(isWanted)
    .sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
  const files = [...packed.files];
  return {
    name: packed.manifest.name ?? '',
    version: packed.manifest.version ?? '',
    ok: findings.every(({ severity, allowed }) => allowed || (severity === 'warning' && !options.strict)),
    files,
    size: files.reduce((sum, file) => sum + statSync(path.join(packed.folder, file)).size, 0),
    entries,
    findings,
    fixed: [],
    against: compared?.against,
    notes: compared?.notes ?? [],
  };
}
