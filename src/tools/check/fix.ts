import { readFileSync } from 'node:fs';
import path from 'node:path';
import { editJsonBytes } from '../../base/edit-json';
import { saveFile } from '../shared/save-file';
import type { Finding } from './types';

/** Makes the repairs that are not among `done`, and says what they were. */
export async function applyFixes(
  root: string,
  findings: readonly Finding[],
  done: readonly string[],
): Promise<string[]> {
  const fixes = new Map(
    findings.flatMap(({ fix }) => (fix && !done.includes(fix.summary) ? [[fix.summary, fix.edits]] : [])),
  );
  if (fixes.size === 0) return [];
  const file = path.join(root, 'package.json');
  await saveFile(root, file, editJsonBytes(readFileSync(file), [...fixes.values()].flat()));
  return [...fixes.keys()];
}
