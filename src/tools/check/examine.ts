import { statSync } from 'node:fs';
import path from 'node:path';
import { isDeclaration } from '../../base/file-kinds';
import { relativeTo } from '../../base/paths';
import { plannedFiles, type PlannedFile } from '../../stages/plan';
import { toList } from '../../stages/project/options/specs/spec';
import { install, optionalPeers } from '../consumer/consumer';
import { promisedFiles } from '../consumer/manifest';
import { pack, type Packed } from '../consumer/pack';
import { PackedCode } from '../consumer/packed-code';
import { withScratch } from '../consumer/scratch';
import { isScript, subpathsOf, type Known, type Subpath } from '../consumer/subpaths';
import { forcedOnAttw, forcedTypeScript } from '../consumer/typescript-version';
import type { CurrentBuild } from '../shared/current-build';
import { missingFile } from './absences';
import { checkBins } from './bins';
import { byCause } from './causes';
import { checkDevelopmentText } from './development-text';
import type { Examination } from './examination';
import { checkFields } from './fields';
import { checkFiles } from './files';
import { loadEntries, outcomeOf } from './load';
import { loadFindings } from './load-findings';
import { compareNames } from './names';
import { checkOptionalPeers } from './optional-peers';
import { runPublint } from './publint';
import { checkPublishing } from './publishing';
import { compareWithSource } from './source-names';
import type { CheckResult, Finding } from './types';
import { checkUnloaded } from './unloaded';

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

/** A pattern such as "./*" offers again, by their paths, the files that other fields offer to one kind of consumer. */
function entriesOf(build: CurrentBuild, packed: Packed): Subpath[] {
  const named = new Set(promisedFiles(packed.manifest).map(({ file }) => file));
  return subpathsOf(packed, knownFiles(build, packed.folder)).filter(
    ({ subpath, key, resolve }) => !key?.includes('*') || !isScript(subpath) || !named.has(resolve([])?.file ?? ''),
  );
}

/** Stylesheets that the build has just written, and the tarball lacks. */
function unpackedStyles(examination: Examination, { result }: CurrentBuild): Finding[] {
  const { packed, project } = examination;
  return (result?.files ?? [])
    .filter(({ kind }) => kind === 'style')
    .map((file) => relativeTo(packed.folder, path.join(project.root, file.path)))
    .filter((file) => !packed.files.has(file))
    .map((file) => ({ ...missingFile(examination, file, 'package.json', 'the build writes'), severity: 'warning' }));
}

async function findAll(
  examination: Examination,
  build: CurrentBuild,
): Promise<Pick<CheckResult, 'entries' | 'findings'>> {
  const loaded = await loadEntries(examination);
  const files = checkFiles(examination);
  const packedFiles = [...examination.packed.files];
  const typed = packedFiles.filter(isDeclaration);
  const readsTypes = typed.length > 0 && !forcedTypeScript();
  const forced = typed.length > 0 ? (forcedTypeScript() ?? forcedOnAttw()) : undefined;
  const declarations = readsTypes ? (await import('./declarations')).readDeclarations(examination) : undefined;
  const hasStyles = packedFiles.some((file) => /\.(css|s[ac]ss|less)$/.test(file));
  const findings: Finding[] = [
    ...checkFields(examination),
    ...files.findings,
    ...unpackedStyles(examination, build),
    ...(hasStyles ? (await import('./styles')).checkStyles(examination, files.reached) : []),
    ...(await checkPublishing(examination, [...new Set([...files.reached, ...typed])])),
    ...(await checkOptionalPeers(examination, loaded)),
    ...(declarations?.findings ?? []),
    ...checkBins(examination),
    ...loadFindings(examination, loaded),
    ...(await checkUnloaded(examination, loaded)),
    ...loaded.flatMap((entry) => compareNames(examination, entry, declarations)),
    ...(await Promise.all(loaded.map((entry) => compareWithSource(examination, entry)))).flat(),
    ...(await checkDevelopmentText(examination, loaded)),
    ...(await runPublint(examination)),
    ...(readsTypes && !forced ? await (await import('./attw')).runAttw(examination, loaded) : []),
    ...(forced ? [{ ...forced, kind: 'types', subject: 'typescript', severity: 'warning' } as const] : []),
  ];
  return { entries: loaded.map(outcomeOf), findings };
}

/** Packs the outputs as they are, installs them in a temporary project, and examines that. */
export async function examine(build: CurrentBuild, options: Examination['options']): Promise<CheckResult> {
  const { project, plan, stale } = build;
  const packed = await pack(project.root, project.pkg);
  const subpaths = entriesOf(build, packed);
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
    const without = optionalPeers(packed.manifest);
    const bare = without.length > 0 ? install(scratch, packed, { from: [project.root], without }) : undefined;
    return findAll({ project, plan, options, packed, consumer, bare, subpaths, code }, build);
  });
  if (stale) found.unshift({ remedy: '', ...stale, kind: 'build', subject: 'stale', severity: 'warning' });

  const findings = [...byCause(found, isWanted), ...(compared?.findings.filter(isWanted) ?? [])].sort(
    (a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'),
  );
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
    notes: [...(build.notes ?? []), ...(compared?.notes ?? [])],
  };
}
