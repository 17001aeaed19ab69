import { readFileSync, type Stats } from 'node:fs';
import { UserError } from '../../base/errors';
import { lstatOf, relativeTo } from '../../base/paths';
import { removeStale } from './clean';
import { Ledger } from './ledger';
import { withMark } from '../../base/mark';
import { Places, realPath } from './places';
import { removeAbandoned, replaceFiles, type Replacement } from './replace';
import { uninterrupted } from './signals';
import { storedReplacement } from './stored';
import type { OutputFile } from '../../base/outputs';
import type { WriteRequest, Written } from './types';

/** A file lands after all that it can point at. Code that is in use may now import any new file, so that goes first. */
const ORDER = 'asset, map, style, new chunk, new types, new entry, chunk, types, entry, switch'.split(', ');

function rankOf({ kind }: OutputFile, existed: boolean): number {
  return ORDER.indexOf(!existed && ORDER.includes(`new ${kind}`) ? `new ${kind}` : kind);
}

function holds(file: string, stats: Stats, content: Uint8Array): boolean {
  try {
    return stats.isFile() && stats.size === content.length && readFileSync(file).equals(content);
  } catch {
    return false;
  }
}

/** A copy follows its source both ways. Other outputs keep an executable bit that the user has given them. */
function hasRightMode({ executable = false, kind }: OutputFile, { mode }: Stats): boolean {
  if (process.platform === 'win32' || (!executable && kind !== 'asset')) return true;
  return executable === Boolean(mode & 0o100);
}

/** Puts all the files in place or, on any failure, none. */
export async function writeOutputs(request: WriteRequest): Promise<Written> {
  const { root } = request;
  const places = new Places(request);
  const isShared = (file: OutputFile): boolean => file.kind !== 'stored' && !places.isDedicated(places.real(file));
  const files = request.files.map((file) => (isShared(file) ? withMark(file) : file));
  const ledger = new Ledger(root, !request.avoidsLedger || files.some(isShared));

  const replacements: (Replacement & { rank: number })[] = [];
  const overwritten: OutputFile[] = [];
  for (const file of files) {
    const target = places.real(file);
    const content = typeof file.content === 'string' ? Buffer.from(file.content) : file.content;
    const old = lstatOf(target);
    if (old?.isDirectory()) {
      throw new UserError(relativeTo(root, file.path), 'is a folder, but the build writes a file here.', 'Move it.');
    }
    if (file.kind === 'stored') continue;
    const isSame = old !== undefined && holds(target, old, content);
    if (isSame && hasRightMode(file, old)) continue;
    if (old && !isSame) overwritten.push(file);
    const mode = file.executable ? 0o777 : 0o666;
    const existed = old !== undefined;
    replacements.push({ target, content, mode, existed, durable: false, rank: rankOf(file, existed) });
  }
  replacements.sort((a, b) => a.rank - b.rank);
  if (overwritten.length > 0) (await import('./ownership')).refuseForeign(overwritten, request, places, ledger);

  removeAbandoned(root);
  await uninterrupted(() => {
    const stored = files.flatMap((file) => (file.kind === 'stored' && storedReplacement(root, file, 'build')) || []);
    replaceFiles(root, [...stored, ...replacements]);
    const [outDir, built] = [relativeTo(places.root, realPath(request.outDir)), request.profiles?.built ?? ['']];
    for (const file of files) if (file.kind !== 'stored') ledger.add(places.real(file), file, outDir, built);
    ledger.save();
  });
  await request.beforeClean?.();
  return { files, removed: request.clean ? await removeStale(request, places, ledger) : [] };
}
