import { promisify } from 'node:util';
import { brotliCompress, gzip } from 'node:zlib';
import { UserError } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import type { OutputFile } from '../../base/outputs';
import type { BuiltFile } from '../../base/outputs';

/** One file for each path, in order. Jobs may well emit the same file, but two different ones must not share a path. */
export function distinctOutputs(root: string, files: readonly OutputFile[], fromPlugins: boolean): OutputFile[] {
  const byPath = new Map<string, OutputFile>();
  for (const file of files) {
    const earlier = byPath.get(file.path);
    if (!earlier) byPath.set(file.path, file);
    // A hook's plugin, such as PostCSS, often writes its file once for each job; the first is `writeMeta`'s.
    const isRepeat = fromPlugins && ['asset', 'style', 'map'].includes(file.kind);
    if (!earlier || isRepeat || Buffer.from(earlier.content).equals(Buffer.from(file.content))) continue;
    throw new UserError(
      relativeTo(root, file.path),
      'two different outputs would be written here.',
      fromPlugins ? 'Have the rollup() hook give each format and environment its own file.' : 'Give each its own path.',
    );
  }
  return [...byPath.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

export async function measureOutputs(
  root: string,
  files: readonly OutputFile[],
  brotli: boolean,
): Promise<BuiltFile[]> {
  const measured = files.map(async ({ path, content, kind }): Promise<BuiltFile[]> => {
    if (kind === 'stored') return [];
    const file: BuiltFile = { path: relativeTo(root, path), kind, size: Buffer.byteLength(content) };
    if (kind === 'map' || kind === 'types' || kind === 'asset') return [file];
    file.gzip = (await promisify(gzip)(content, { level: 9 })).length;
    if (brotli) file.brotli = (await promisify(brotliCompress)(content)).length;
    return [file];
  });
  return (await Promise.all(measured)).flat();
}
