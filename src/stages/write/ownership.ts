import path from 'node:path';
import { UserError } from '../../base/errors';
import { isInstalled } from '../../base/file-kinds';
import { packageNameOf } from '../project/package-json';
import type { WriteRequest } from './types';
import { isFile, relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import { gitIgnored } from './git';
import type { Ledger } from './ledger';
import { hasMark, looksGenerated } from '../../base/mark';
import { realPath, type Places } from './places';
import type { OutputFile } from '../../base/outputs';

const MOST_NAMED = 5;

/** Empty for a file that cannot be read. */
export function textOf(file: string): string {
  try {
    return readText(file);
  } catch {
    return '';
  }
}

/**
 * A build may read declarations that an earlier one wrote: a package can import itself by name, and the search for
 * global types opens every one. Any other import of such a file would lose what it asks for.
 */
function isImported(file: string, wasWritten: boolean, { root, sources, pkg, files }: WriteRequest): boolean {
  const outputs = new Set(files.map((one) => one.path));
  const stemOf = (one: string): string => one.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
  const stem = stemOf(file);
  // An import would find the source of that name first.
  if (['.ts', '.tsx', '.mts', '.cts'].some((extension) => isFile(stem + extension))) return !wasWritten;
  let importsItself = false;
  for (const source of [...sources].filter((one) => one !== file && /\.[cm]?[jt]sx?$/.test(one))) {
    // Earlier declarations import each other.
    const isOwn = !isInstalled(root, source) && !outputs.has(source);
    for (const [, specifier = ''] of textOf(source).matchAll(
      /(?:from|import|require|path\s*=)\s*\(?\s*['"]([^'"\n]+)['"]/g,
    )) {
      importsItself ||= pkg?.name !== undefined && packageNameOf(specifier) === pkg.name;
      if (!isOwn || !specifier.startsWith('.')) continue;
      const target = stemOf(realPath(path.resolve(path.dirname(source), specifier)));
      if (target === stem || path.join(target, 'index') === stem) return true;
    }
  }
  return !wasWritten && !importsItself;
}

/** Throws unless each of these outputs would replace a file that some build made. */
export function refuseForeign(
  outputs: readonly OutputFile[],
  request: WriteRequest,
  places: Places,
  ledger: Ledger,
): void {
  const doubtful: string[] = [];
  for (const output of outputs) {
    const file = places.real(output);
    const wasRead = places.isSource(file) || places.isSource(output.path);
    if (places.isDedicated(file) && !wasRead) continue;
    const text = textOf(file);
    const wasWritten = hasMark(text) || ledger.vouchesFor(file);
    // An asset's steps may well read a file that an earlier build copied; code that is its own input never settles.
    const isSource =
      wasRead &&
      (output.kind === 'types' ? isImported(file, wasWritten, request) : !(wasWritten && output.kind === 'asset'));
    if (!isSource && (wasWritten || places.isDedicated(file))) continue;
    if (isSource) {
      throw new UserError(
        relativeTo(places.root, file),
        'is a source of this build, and an output would overwrite it.',
        places.isDedicated(file)
          ? 'Move it out of the output folder, such as to src/. Nothing was written.'
          : 'Send the output elsewhere, such as dist/, in package.json or with --outDir. Nothing was written.',
      );
    }
    // An asset cannot carry a mark, so its folder has to speak for it.
    if (looksGenerated(text) || (output.kind === 'asset' && places.customaryFolder(path.dirname(file)))) continue;
    doubtful.push(file);
  }

  const ignored = gitIgnored(places.root, doubtful);
  const [first, ...others] = doubtful.filter((file) => !ignored.has(file)).map((file) => relativeTo(places.root, file));
  if (first === undefined) return;
  const more = others.length > MOST_NAMED ? ` and ${others.length - MOST_NAMED} more` : '';
  const also = others.length > 0 ? `The same goes for ${others.slice(0, MOST_NAMED).join(', ')}${more}.\n` : '';
  throw new UserError(
    first,
    'an output would overwrite this file, which tsx-pack did not write.',
    `${also}If it is an old output, delete it or add it to .gitignore. If not, send the output elsewhere, such as dist/.`,
  );
}
