import path from 'node:path';
import { UserError } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import { gitIgnored } from './git-ignored';
import type { Ledger } from './ledger';
import { hasMark, looksGenerated } from '../../base/mark';
import type { Places } from './places';
import type { OutputFile } from '../../base/outputs';

const MOST_NAMED = 5;

function textOf(file: string): string {
  try {
    return readText(file);
  } catch {
    return '';
  }
}

/** Throws unless each of these outputs would replace a file that some build made. */
export function refuseForeign(outputs: readonly OutputFile[], places: Places, ledger: Ledger): void {
  const doubtful: string[] = [];
  for (const output of outputs) {
    const file = places.real(output);
    const isSource = places.isSource(file) || places.isSource(output.path);
    if (places.isDedicated(file) && (!isSource || output.kind === 'types')) continue;
    const text = textOf(file);
    // An asset's steps may well read a file that an earlier build copied; code that is its own input never settles.
    const wasWritten = hasMark(text) || ledger.vouchesFor(file);
    if (wasWritten && (!isSource || output.kind === 'types' || output.kind === 'asset')) continue;
    if (isSource) {
      throw new UserError(
        relativeTo(places.root, file),
        'is a source of this build, and an output would overwrite it.',
        'Send the output elsewhere, such as dist/, in package.json or with --outDir. Nothing was written.',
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
