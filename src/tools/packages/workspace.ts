import path from 'node:path';
import picomatch from 'picomatch';
import { parseDocument } from 'yaml';
import { ancestors, isFile, relativeTo } from '../../base/paths';
import { readManifest } from '../../stages/project/package-json';
import { isRecord, readText } from '../../base/read-text';

function memberPatterns(folder: string): string[] {
  const pnpm = path.join(folder, 'pnpm-workspace.yaml');
  const declared: unknown = isFile(pnpm) ? parseDocument(readText(pnpm)).toJS() : readManifest(folder).workspaces;
  const patterns = isRecord(declared) ? declared.packages : declared;
  return Array.isArray(patterns) ? patterns.map((one) => String(one).replace(/\/$/, '')).filter(Boolean) : [];
}

/** Whether a workspace above `root` counts it among its packages, and so has the say on how it is installed. */
export function isWorkspaceMember(root: string): boolean {
  return ancestors(path.dirname(root)).some((folder) => {
    const patterns = memberPatterns(folder);
    const ignore = patterns.filter((one) => one.startsWith('!')).map((one) => one.slice(1));
    return patterns.some((one) => !one.startsWith('!') && picomatch.isMatch(relativeTo(folder, root), one, { ignore }));
  });
}
