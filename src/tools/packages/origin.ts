import { realpathSync } from 'node:fs';
import path from 'node:path';
import { validRange } from 'semver';
import { parseAllDocuments } from 'yaml';
import { ancestors, isFile, relativeTo, toPosix } from '../../base/paths';
import { readManifest } from '../../stages/project/package-json';
import { isRecord, readJson, readText } from '../../base/read-text';

const NAME = 'tsx-pack';

/** Where a copy of tsx-pack came from. */
export interface Origin {
  kind: 'tarball' | 'folder' | 'git' | 'url' | 'registry';
  /** What to write in `devDependencies`. */
  spec: string;
  /** pnpm's name for the copy, where pnpm installed it. It differs from `spec` for hosts such as GitHub. */
  pnpmId?: string;
}

function fromPath(file: string): Origin | undefined {
  const spec = `file:${toPosix(file)}`;
  if (isFile(file)) return { kind: 'tarball', spec };
  return readManifest(file).name === NAME ? { kind: 'folder', spec } : undefined;
}

/** Reads a dependency as package managers write it. A path in it is relative to `base`. */
function fromSpec(spec: string, base: string, version: string): Origin | undefined {
  // The new package.json gets published, and the password would be too.
  if (/^[a-z+]+:\/\/[^/]*:[^/]*@|^(git\+)?https?:\/\/[^/]*@/.test(spec)) return undefined;
  if (/^(git[+:@]|github:|gitlab:|bitbucket:)|^https?:.*\.git(#|$)/.test(spec)) return { kind: 'git', spec };
  if (/^https?:/.test(spec)) return { kind: 'url', spec };
  if (spec === 'latest' || validRange(spec)) return { kind: 'registry', spec: `^${version}` };
  const local = fromPath(path.resolve(base, spec.replace(/^(file|link|portal):(\/\/(?=\/))?/, '')));
  return local ?? (/^\w[\w.-]*\/[\w.-]+(#.*)?$/.test(spec) && !/\.tgz$/.test(spec) ? { kind: 'git', spec } : undefined);
}

/** npm's record of what it put into node_modules, which also has what was installed with `--no-save`. */
function npmResolved(project: string, copy: string): string | undefined {
  const lock = readJson(project, path.join(project, 'node_modules/.package-lock.json'));
  const entry = isRecord(lock) && isRecord(lock.packages) ? lock.packages[relativeTo(project, copy)] : undefined;
  return isRecord(entry) && typeof entry.resolved === 'string' ? entry.resolved : undefined;
}

/** pnpm's record of the same, which covers every package of a workspace. */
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

/**
 * The tarball, git URL or folder that the copy of tsx-pack at `folder` came from. `npx`, `pnpm dlx` and `bunx` install
 * into a project of their own, so they are read as any project is. Undefined where nothing recorded it (a global
 * install, `yarn dlx`), or where it is gone.
 */
export function findOrigin(folder: string): Origin | undefined {
  const copy = realpathSync(folder);
  if (path.basename(path.dirname(copy)) !== 'node_modules') return fromPath(copy);
  const version = readManifest(copy).version ?? '0.0.0';

  for (const modules of ancestors(copy).filter((one) => path.basename(one) === 'node_modules')) {
    const project = path.dirname(modules);
    const { dependencies, devDependencies } = readManifest(project);
    const declared = devDependencies?.[NAME] ?? dependencies?.[NAME];
    const pnpmId = relativeTo(modules, copy).startsWith('.pnpm/') ? attempt(() => pnpmResolved(project)) : undefined;
    const resolved = pnpmId ?? attempt(() => npmResolved(project, copy));
    const [asked, got] = [declared, resolved].map((spec) =>
      typeof spec === 'string' ? fromSpec(spec, project, version) : undefined,
    );
    if (asked?.kind === 'git') {
      const commit = /[#/]([\da-f]{40})$/.exec(resolved ?? '')?.[1];
      return { kind: 'git', spec: commit ? asked.spec.replace(/#.*|$/, `#${commit}`) : asked.spec, pnpmId };
    }
    if (asked?.kind === 'registry' && (!resolved || got?.kind === 'url')) return asked;
    if (resolved) return got?.kind === 'git' ? { ...got, pnpmId } : got;
    if (declared !== undefined) return asked;
  }
  return undefined;
}
