import { describe } from '../../base/errors';
import { formatBytes, plural } from '../../base/bytes';
import { colorsFor } from '../../base/colors';
import type { CheckResult, EntryOutcome, Finding } from '../../tools/check/types';
import { comparisonLines } from './comparison';

/** Past this, the entries that loaded are counted instead of listed. */
const MOST_ENTRIES = 20;

function entryLines({ name, entries }: CheckResult): string[] {
  const colors = colorsFor(process.stdout);
  const counted = entries.length > MOST_ENTRIES ? entries.filter(({ loaded }) => loaded.length > 0) : [];
  const listed = entries.filter((entry) => !counted.includes(entry));
  const width = Math.max(...listed.map(({ subpath }) => subpath.length)) - 1 + name.length;
  const state = ({ loaded, skipped }: EntryOutcome): string => {
    if (skipped) return colors.dim(`not loaded: ${skipped}`);
    return loaded.length > 0 ? `loads by ${loaded.join(' and ')}, in development and production` : colors.red('fails');
  };
  return [
    ...listed.map((entry) => `  ${colors.cyan((name + entry.subpath.slice(1)).padEnd(width))}  ${state(entry)}`),
    ...(counted.length > 0 ? [`  ${plural(counted.length, 'export')} load, in development and production`] : []),
  ];
}

function findingLines(findings: readonly Finding[]): string[] {
  const colors = colorsFor(process.stderr);
  return findings.map((finding) => {
    const { kind, subject, severity, remedy, fix } = finding;
    const tag = colors.dim(`[${kind}:${subject}]`);
    const label = severity === 'error' ? colors.red('error') : colors.yellow('warning');
    const advice = `${fix ? `${remedy}\n--fix repairs this.` : remedy} ${tag}`;
    return `\n${label} ${describe({ ...finding, remedy: advice })}`;
  });
}

/** Findings go to standard error, and the rest to standard output. With `silent`, only what fails the check. */
export function printCheck(result: CheckResult, { silent = false }: { silent?: boolean } = {}): void {
  const { name, version, ok, files, size, findings, fixed, against, notes } = result;
  const colors = colorsFor(process.stdout);
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (silent) {
    if (!ok)
      console.error(
        findingLines(errors.length > 0 ? errors : findings)
          .join('\n')
          .trimStart(),
      );
    return;
  }
  for (const note of notes) console.log(note);
  for (const summary of fixed) console.log(`${colors.green('fixed')} package.json: ${summary}.`);
  const packed = `Packed ${name}${version && `@${version}`}: ${plural(files.length, 'file')}, ${formatBytes(size)} unpacked`;
  console.log([packed, ...entryLines(result)].join('\n'));
  if (findings.length > 0) console.error(`${findingLines(findings).join('\n')}\n`);
  if (against) console.log(comparisonLines(version, against).join('\n'));
  const counts = [
    ...(errors.length > 0 ? [plural(errors.length, 'error')] : []),
    ...(findings.length > errors.length ? [plural(findings.length - errors.length, 'warning')] : []),
  ].join(' and ');
  console.log(
    ok
      ? colors.green(`The check passed${counts && `, with ${counts}`}.`)
      : colors.red(`The check failed, with ${counts}.`),
  );
}

export function checkAsJson({ findings, ...rest }: CheckResult): string {
  const plain = findings.map(({ kind, subject, severity, where, problem, remedy, fix }) => {
    return { kind, subject, severity, where, problem, remedy, fixable: fix !== undefined };
  });
  return JSON.stringify({ ...rest, findings: plain }, null, 2);
}
