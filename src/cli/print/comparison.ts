import { formatBytes, plural } from '../../base/bytes';
import { colorsFor } from '../../base/colors';
import type { CheckResult } from '../../tools/check/types';
import type { SizeChange } from '../../tools/compare/types';

/** Past this, only the files that changed most are listed. */
const MOST_FILES = 12;
const MOST_ADDITIONS = 8;

const growth = ({ before = 0, after = 0 }: SizeChange): number => after - before;

function sizeLines(sizes: readonly SizeChange[]): string[] {
  const changed = sizes.filter((one) => growth(one) !== 0).sort((a, b) => Math.abs(growth(b)) - Math.abs(growth(a)));
  if (changed.length === 0) return ['  No file has changed in gzip size.'];
  const listed = changed.slice(0, MOST_FILES);
  const width = Math.max(...listed.map(({ file }) => file.length));
  const change = ({ before, after }: SizeChange): string => {
    if (before === undefined || after === undefined) {
      return `${formatBytes(before ?? after ?? 0)} gzip, ${before === undefined ? 'new' : 'gone'}`;
    }
    const percent = ((after / before - 1) * 100).toFixed(1);
    return `${formatBytes(before)} to ${formatBytes(after)} gzip (${after > before ? '+' : ''}${percent}%)`;
  };
  return [
    ...listed.map((one) => `  ${one.file.padEnd(width)}  ${change(one)}`),
    ...(changed.length > listed.length ? [`  and ${plural(changed.length - listed.length, 'smaller change')}`] : []),
  ];
}

/** What is new, the sizes, and last the version that the changes need. */
export function comparisonLines(version: string, against: NonNullable<CheckResult['against']>): string[] {
  const { earlier, additions, sizes, bump, least, isEnough } = against;
  const colors = colorsFor(process.stdout);
  const more = additions.length > MOST_ADDITIONS ? ` and ${additions.length - MOST_ADDITIONS} more` : '';
  const needs = `The changes need a ${bump} version: ${least} or later. package.json has ${version}.`;
  return [
    `Compared with ${earlier.name}@${earlier.version}:`,
    ...sizeLines(sizes),
    ...(additions.length > 0 ? [`  New: ${additions.slice(0, MOST_ADDITIONS).join(', ')}${more}.`] : []),
    bump === 'none'
      ? 'Nothing was found that breaks or adds to it, so a patch version is enough.'
      : (isEnough ? colors.green : colors.red)(needs),
  ];
}
