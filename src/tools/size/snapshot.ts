import path from 'node:path';
import { UserError } from '../../base/errors';
import { relativeTo, statOf } from '../../base/paths';
import type { Project } from '../../stages/project';
import { isRecord, readJson } from '../../base/read-text';
import type { Measurement, Sizes, Snapshot } from './measure/types';

const VERSION = 1;
const RESTORE = 'It was left as it is. Restore it from version control, or delete it and run tsx-pack size --update.';

export function snapshotFile({ root, options }: Project): string {
  return path.resolve(root, options.size?.snapshot ?? 'size-snapshot.json');
}

/** Undefined if there is none. One that is damaged, or from a later version, is an error. */
export function readSnapshot(root: string, file: string): Snapshot | undefined {
  if (!statOf(file)) return undefined;
  const where = relativeTo(root, file);
  let data: unknown;
  try {
    data = readJson(root, file);
  } catch (error) {
    throw error instanceof UserError ? new UserError(error.where, error.problem, RESTORE) : error;
  }
  const damaged = (place: string): never => {
    throw new UserError(where, `is not a size snapshot: ${place} is missing or wrong.`, RESTORE);
  };
  const { version, files, entries } = isRecord(data) ? data : damaged('"version"');
  if (typeof version === 'number' && version > VERSION) {
    throw new UserError(
      where,
      `has version ${version} of the format, and this tsx-pack knows ${VERSION}.`,
      'It was left as it is. Upgrade tsx-pack.',
    );
  }
  if (version !== VERSION) damaged('"version"');

  const mapOf = <T>(value: unknown, place: string, read: (item: unknown, place: string) => T): Map<string, T> =>
    new Map(
      Object.entries(isRecord(value) ? value : damaged(place)).map(([key, item]) => [
        key,
        read(item, `${place}["${key}"]`),
      ]),
    );
  const sizes = (value: unknown, place: string): Sizes => {
    const { raw, gzip, brotli } = isRecord(value) ? value : damaged(place);
    const isCount = (one: unknown): one is number => Number.isInteger(one) && (one as number) >= 0;
    return isCount(raw) && isCount(gzip) && isCount(brotli) ? { raw, gzip, brotli } : damaged(place);
  };
  return {
    files: mapOf(files, 'files', sizes),
    entries: mapOf(entries, 'entries', (value, place) => {
      const entry = isRecord(value) ? value : damaged(place);
      return {
        all: sizes(entry.all, `${place}.all`),
        nothing: sizes(entry.nothing, `${place}.nothing`),
        exports: mapOf(entry.exports, `${place}.exports`, sizes),
      };
    }),
  };
}

/** Sorted by code unit, whatever the locale, with one line for each thing measured, so that diffs are small. */
export function formatSnapshot({ files, entries }: Measurement): string {
  type Member = [key: string, text: string];
  const line = ({ raw, gzip, brotli }: Sizes): string => `{ "raw": ${raw}, "gzip": ${gzip}, "brotli": ${brotli} }`;
  const object = (members: Member[]): string => {
    const lines = members.map(([key, text]) => `  ${JSON.stringify(key)}: ${text.replaceAll('\n', '\n  ')}`);
    return lines.length > 0 ? `{\n${lines.join(',\n')}\n}` : '{}';
  };
  const sorted = (members: Member[]): string => object(members.sort(([a], [b]) => (a < b ? -1 : 1)));
  const costs = entries.map(({ subpath, all, nothing, exports }): Member => [
    subpath,
    object([
      ['all', line(all)],
      ['nothing', line(nothing)],
      ['exports', sorted(exports.map((one) => [one.name, line(one)]))],
    ]),
  ]);
  return `${object([
    ['version', `${VERSION}`],
    ['files', sorted(files.map((file) => [file.path, line(file)]))],
    ['entries', sorted(costs)],
  ])}\n`;
}
