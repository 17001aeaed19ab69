import { structuredPatch } from 'diff';
import { describe, type Warning } from '../../base/errors';
import { plural } from '../../base/bytes';
import { colorsFor, type Colors } from '../../base/colors';
import type { Change } from '../../tools/migrate/old/draft';
import type { Migration } from '../../tools/migrate';

function formatChange({ name, before, after }: Change, colors: Colors): string {
  const lines = (text = ''): string => text.replaceAll('\r\n', '\n');
  const { hunks } = structuredPatch(name, name, lines(before), lines(after), '', '', { context: 2 });
  const paint = (line: string): string =>
    line[0] === '+' ? colors.green(line) : line[0] === '-' ? colors.red(line) : line;
  return [
    colors.bold(`--- ${before === undefined ? '/dev/null' : name}\n+++ ${after === undefined ? '/dev/null' : name}`),
    ...hunks.flatMap((hunk) => [
      colors.cyan(
        `@@ -${hunk.oldLines && hunk.oldStart},${hunk.oldLines} +${hunk.newLines && hunk.newStart},${hunk.newLines} @@`,
      ),
      ...hunk.lines.map(paint),
    ]),
  ].join('\n');
}

export function printChanges({ changes }: Migration): void {
  const colors = colorsFor(process.stdout);
  for (const change of changes) console.log(`${formatChange(change, colors)}\n`);
}

function tarballNote({ tarball }: Migration): Warning[] {
  const remedy = 'Commit it, so that others and CI can install.';
  return tarball ? [{ where: tarball, problem: "is the project's own copy of tsx-pack.", remedy }] : [];
}

export function printNotes(migration: Migration, { isBuilt = false } = {}): void {
  const colors = colorsFor(process.stdout);
  const section = (title: string, notes: readonly Warning[]): void => {
    const items = notes.map((note) => `- ${describe({ ...note, where: colors.cyan(note.where) })}`);
    if (items.length > 0) console.log(`${title}\n${items.join('\n')}\n`);
  };
  const left = [...migration.notes, ...(isBuilt ? [] : migration.unchecked), ...tarballNote(migration)];
  section(colors.yellow('Not carried over, or left for you:'), left);
  section(colors.bold('For quicker builds:'), migration.tips);
}

const toolsOf = ({ tools }: Migration): string => new Intl.ListFormat('en').format(tools);

export function printDryRun(migration: Migration): void {
  const files = plural(migration.changes.length, 'file');
  console.log(`Moving from ${toolsOf(migration)} would change ${files}. Nothing was written.`);
}

export function printMoved(migration: Migration): void {
  const files = plural(migration.changes.length, 'file');
  console.log(`${colorsFor(process.stdout).green('Moved')} from ${toolsOf(migration)}, with changes to ${files}.`);
}
