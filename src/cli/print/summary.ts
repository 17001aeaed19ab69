import type { BuildResult, BuiltFile } from '../../base/outputs';
import { formatBytes, plural } from '../../base/bytes';
import { colorsFor } from '../../base/colors';
import { formatWarning } from '../../base/format-error';

/** Past this, chunks are counted instead of listed. */
const MOST_CHUNKS = 30;

export interface SummarySettings {
  raw?: boolean;
  /** Text for the end of a file's line, such as its change against the size snapshot. */
  note?(file: BuiltFile): string | undefined;
}

function table(files: readonly BuiltFile[], { raw, note }: SummarySettings): string[] {
  const colors = colorsFor(process.stdout);
  const bytes = (size: number | undefined): string => (size === undefined ? '' : formatBytes(size, raw));
  const rows = files.map((file) => [file.path, bytes(file.size), bytes(file.gzip), bytes(file.brotli)]);
  const widths = [0, 1, 2, 3].map((column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map(([name = '', ...sizes], at) => {
    const cells = sizes.map(
      (size, column) => size && size.padStart(widths[column + 1] ?? 0) + colors.dim(['', ' gzip', ' brotli'][column]),
    );
    return [
      '',
      colors.cyan(name.padEnd(widths[0] ?? 0)),
      ...[...cells, note?.(files[at] as BuiltFile)].filter(Boolean),
    ].join('  ');
  });
}

function linkerLines(files: readonly BuiltFile[], left: NonNullable<BuildResult['leftToRollup']>): string[] {
  const lines = left.map(({ files: [first, ...more], reason }) => {
    const others = more.length > 0 ? ` and ${more.length} more` : '';
    return `Rollup linked ${first}${others}, because ${reason}.`;
  });
  const ofRollup = new Set(left.flatMap((one) => one.files));
  const hasOthers = files.some(({ kind, path }) => kind === 'entry' && !ofRollup.has(path));
  return hasOthers ? [...lines, `Rolldown linked ${left.length > 0 ? 'the rest' : 'it'}.`] : lines;
}

/** Prints a finished build: warnings to standard error; the files, the compiler and the time to standard output. */
export function printSummary(
  { files, removed, warnings, compiler, leftToRollup, cached, duration }: BuildResult,
  settings: SummarySettings = {},
): void {
  const colors = colorsFor(process.stdout);
  for (const warning of warnings) console.error(formatWarning(warning));

  const count = (kind: BuiltFile['kind']): number => files.filter((file) => file.kind === kind).length;
  const nouns = {
    types: 'declaration file',
    map: 'source map',
    asset: 'asset',
    ...(count('chunk') > MOST_CHUNKS && { chunk: 'chunk' }),
  };
  const counted = Object.entries(nouns).flatMap(([kind, noun]) =>
    count(kind as BuiltFile['kind']) ? plural(count(kind as BuiltFile['kind']), noun) : [],
  );
  const lines = table(
    files.filter((file) => !(file.kind in nouns)),
    settings,
  );
  if (counted.length > 0) lines.push(colors.dim(`  and ${counted.join(', ')}`));
  if (removed.length > 0) lines.push(colors.dim(`  Removed ${plural(removed.length, 'stale file')}`));

  const how = compiler ? ` with the ${compiler.name} compiler (TypeScript ${compiler.version})` : '';
  lines.push(
    `${colors.green(cached ? 'Restored from the cache' : 'Built')} in ${(duration / 1000).toFixed(2)} s${cached && how ? ', built' : ''}${how}`,
  );
  if (compiler?.reason) lines.push(colors.dim(`  The faster native compiler did not run, because ${compiler.reason}.`));
  if (leftToRollup) lines.push(...linkerLines(files, leftToRollup).map((line) => colors.dim(`  ${line}`)));
  console.log(lines.join('\n'));
}
