import { editJson } from '../../base/edit-json';
import type { UserFile } from '../../base/user-file';
import { saveUserFile } from '../../stages/write/stored';
import type { Finding } from './types';

/** Makes the repairs that are not among `done`, and says what they were. */
export async function applyFixes(
  manifest: UserFile,
  findings: readonly Finding[],
  done: readonly string[],
): Promise<string[]> {
  const fixes = new Map(
    findings.flatMap(({ fix }) => (fix && !done.includes(fix.summary) ? [[fix.summary, fix.edits]] : [])),
  );
  if (fixes.size === 0) return [];
  await saveUserFile(manifest, editJson(manifest.text ?? '', [...fixes.values()].flat()));
  return [...fixes.keys()];
}
