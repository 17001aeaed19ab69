import { formatBytes, plural } from '../../base/bytes';
import { colorsFor } from '../../base/colors';
import { describe, type Warning } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import type { SizeChange } from '../../tools/compare/types';
import type { Migration } from '../../tools/migrate';
import type { BuildStep } from '../../tools/migrate/old/types';
import type { Baseline, Proof, Verdict } from '../../tools/migrate/proof';
import { runPrefix } from '../../tools/packages/package-manager';

const RUNNERS = { npm: 'npx', pnpm: 'pnpm exec', yarn: 'yarn', bun: 'bunx' };
/** A file is said to have grown when it gained more than this share of its gzip size. */
const GROWTH = 0.05;

const quoted = (word: string): string => (/^[\w@./:\\-]+$/.test(word) ? word : `"${word}"`);
const item = (warning: Warning): string => `- ${describe(warning)}`;

function inFolder({ root }: Migration, folder: string, command: string): string {
  const place = folder === root ? '' : `   # in ${relativeTo(root, folder)}`;
  return `  ${colorsFor(process.stdout).cyan(command)}${place}`;
}

function buildLine(migration: Migration, { folder, script }: BuildStep): string {
  const { manager } = migration;
  const command = script ? `${runPrefix(manager)} ${quoted(script)}` : `${RUNNERS[manager.name]} tsx-pack build`;
  return inFolder(migration, folder, command);
}

function checkLine(migration: Migration, { built, copy }: Baseline, release = 'latest'): string {
  const command = `${RUNNERS[migration.manager.name]} tsx-pack check --against ${quoted(copy?.folder ?? release)}`;
  return inFolder(migration, built.root, command);
}

/** The commands that prove the move, for the user to run. */
export function printSteps(
  migration: Migration,
  baselines: readonly Baseline[],
  { isInstalled }: { isInstalled: boolean },
): void {
  const { manager, steps, installRoot } = migration;
  const lines = [
    ...(isInstalled ? [] : [inFolder(migration, installRoot, `${manager.name} install`)]),
    ...steps.map((step) => buildLine(migration, step)),
    ...baselines.map((baseline) => checkLine(migration, baseline)),
  ];
  if (steps.length === 0) console.log('No script was found that only builds, so the build is yours to run.');
  if (baselines.some(({ built, copy }) => copy && !built.cleans))
    console.log('Delete the old outputs before you build, or they may hide a file that is missing. A copy is kept.');
  const purpose = baselines.length > 0 ? ', to see whether anything changes for consumers' : '';
  if (lines.length > 0) console.log(`Next${purpose}:\n${lines.join('\n')}`);
}

function grown(sizes: readonly SizeChange[]): string[] {
  return sizes.flatMap(({ file, withChunks, ...alone }) => {
    const { before, after } = withChunks ?? alone;
    if (!before || !after || after - before <= before * GROWTH) return [];
    const percent = Math.round((after / before - 1) * 100);
    return `  ${file}${withChunks ? ', with its chunks,' : ''} grew from ${formatBytes(before)} to ${formatBytes(after)} gzip (+${percent}%).`;
  });
}

function verdictLines(migration: Migration, verdict: Verdict): string[] {
  const colors = colorsFor(process.stdout);
  const place = verdict.built.root === migration.root ? '' : `${relativeTo(migration.root, verdict.built.root)}: `;
  if ('obstacle' in verdict) {
    const { problem, remedy } = verdict.obstacle;
    const again = verdict.copy ? [checkLine(migration, verdict)] : [];
    return [`${place}${colors.yellow('It builds, but was not compared.')} ${problem} ${remedy}`.trim(), ...again];
  }
  const { differences, sizes, earlier } = verdict.comparison;
  const against = `${place}Compared with ${verdict.copy ? 'the old outputs' : `${earlier.name}@${earlier.version}`}`;
  if (differences.length === 0) return [...grown(sizes), `${against}, ${colors.green('consumers see no change')}.`];
  return [
    ...grown(sizes),
    `${against}, ${colors.yellow(`consumers may see ${plural(differences.length, 'difference')}`)}:`,
    ...differences.map(item),
    ...(verdict.copy ? [] : ['Some may come from changes to the sources since that release.']),
    'To compare again after a change:',
    checkLine(migration, verdict, earlier.version),
  ];
}

export function printProof(migration: Migration, baselines: readonly Baseline[], proof: Proof): void {
  if ('verdicts' in proof) {
    console.log(proof.verdicts.flatMap((verdict) => verdictLines(migration, verdict)).join('\n'));
    return;
  }
  console.log(colorsFor(process.stdout).red('The build failed, as shown above, so nothing was compared.'));
  if (proof.failure.hasTypeErrors) for (const note of migration.unchecked) console.log(item(note));
  printSteps(migration, baselines, { isInstalled: true });
}
