import { realpathSync } from 'node:fs';
import path from 'node:path';
import { validRange } from 'semver';
import { parseAllDocuments } from 'yaml';
import { ancestors, relativeTo } from '../../base/paths';
import { readManifest } from '../../stages/project/package-json';
import { isRecord, readJson, readText } from '../../base/read-text';

const NAME = 'tsx-pack';

/** npm's record of what it put into node_modules: a URL for a registry's copy. */
function npmResolved(project: string, copy: string): string | undefined {
  const lock = readJson(project, path.join(project, 'node_modules/.package-lock.json'));
  const entry = isRecord(lock) && isRecord(lock.packages) ? lock.packages[relativeTo(project, copy)] : undefined;
  return isRecord(entry) && typeof entry.resolved === 'string' ? entry.resolved : undefined;
}

/** pnpm's record of the same, which covers every package of a workspace: a version for a registry's copy. */
function pnpmResolved(project: string): string | undefined {
  const ids = parseAllDocuments(readText(path.join(project, 'node_modules/.pnpm/lock.yaml')))
    .map((document): unknown => document.toJS())
    .flatMap((lock) => (isRecord(lock) && isRecord(lock.packages) ? Object.keys(lock.packages) : []))
    .filter((id) => id.startsWith(`${NAME}@`));
  return ids.length === 1 ? ids[0]?.slice(NAME.length + 1) : undefined;
}

/** These records are the package managers' own: one that is missing or of another form tells nothing. */
function attempt(read: () => string | undefined): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const isVersion = (spec: unknown): boolean => spec === 'latest' || (typeof spec === 'string' && !!validRange(spec));

/**
 * Whether the copy of tsx-pack at `folder` is known to come from a registry, such as a company's own. `npx`, `pnpm dlx`
 * and `bunx` install into a project of their own, so they are read as any project is.
 */
export function isFromRegistry(folder: string): boolean {
  const copy = realpathSync(folder);
  if (path.basename(path.dirname(copy)) !== 'node_modules') return false;
  for (const modules of ancestors(copy).filter((one) => path.basename(one) === 'node_modules')) {
    const project = path.dirname(modules);
    const pnpmId = relativeTo(modules, copy).startsWith('.pnpm/') && attempt(() => pnpmResolved(project));
    if (pnpmId) return isVersion(pnpmId);
    const { dependencies, devDependencies } = readManifest(project);
    const declared = devDependencies?.[NAME] ?? dependencies?.[NAME];
    if (declared === undefined) continue;
    // An override may have put another copy in the place of the version that is asked for.
    const resolved = attempt(() => npmResolved(project, copy));
    return isVersion(declared) && (resolved === undefined || /^https?:/.test(resolved));
  }
  return false;
}
