import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import picomatch from 'picomatch';
import { isDeclaration, isInstalled, isJavaScript, isOwnCode, isTypeScript } from '../../base/file-kinds';
import { isFolder, isWithin, relativeTo } from '../../base/paths';
import type { BuildContext } from '../../stages/bundle/job/context';
import { resolveFile } from '../../stages/project/resolve';
import type { Reference } from './reference';

/** What an address means in the source. */
export interface Target {
  file: string;
  /** `published` is a file or folder that the package holds where it is, such as package.json. */
  kind: 'script' | 'file' | 'published' | 'folder' | 'missing';
}

/** The path that an address leads to from a file. */
export function pathOf(address: string, from: string): string {
  try {
    return fileURLToPath(new URL(address, pathToFileURL(from)));
  } catch {
    // It has a stray `%`, which a server might still take.
    return path.resolve(path.dirname(from), address);
  }
}

/** Whether package.json itself puts a path into the package. */
export function isListed({ project: { root, pkg } }: BuildContext, file: string): boolean {
  const relative = relativeTo(root, file);
  const patterns = (Array.isArray(pkg.files) ? pkg.files : []).map(String);
  const matches = (pattern: string): boolean => {
    const glob = pattern.replace(/^!?(\.?\/)?|\/$/g, '');
    return glob !== '' && picomatch.isMatch(relative, [glob, `${glob}/**`], { dot: true });
  };
  return relative === 'package.json' || patterns.findLast(matches)?.startsWith('!') === false;
}

function targetAt(context: BuildContext, written: string): Target {
  const { project, plan, exists } = context;
  const isOwn = isWithin(project.root, written) && !isInstalled(project.root, written);
  const isSource = isWithin(plan.sourceRoot, written) && plan.sourceRoot !== project.root;
  // What an earlier build has left is no input.
  const isOutput = !isWithin(plan.outDir, plan.sourceRoot) && isWithin(plan.outDir, written);
  if (isOutput) return { file: written, kind: 'published' };

  // `./worker.js` and `./worker` may mean `worker.ts`, as in an import.
  const isExact = !isJavaScript(written) && exists(written);
  const file = isExact ? written : isFolder(written) ? undefined : resolveFile(written, { exists });
  if (!file || (file !== written && isDeclaration(file))) {
    const staysInPlace =
      isOwn && !isSource && isFolder(written) && (written === project.root + path.sep || isListed(context, written));
    return { file: written, kind: staysInPlace ? 'published' : isFolder(written) ? 'folder' : 'missing' };
  }
  if (isTypeScript(file)) return { file, kind: 'script' };
  const isPublished =
    isOwn && !isSource && isListed(context, file) && !(isJavaScript(file) && isWithin(plan.sourceRoot, file));
  return { file, kind: isPublished ? 'published' : isJavaScript(file) ? 'script' : 'file' };
}

/**
 * Other bundlers leave an address alone, so authors write it for the bundle. One that leads nowhere from its module is
 * therefore tried from the source folder, which the output folder mirrors.
 */
export function targetOf(context: BuildContext, { address, importer, isComputed }: Reference): Target {
  const { project, plan } = context;
  const target = targetAt(context, pathOf(address, importer));
  if (target.kind !== 'missing' || isComputed || !isOwnCode(project.root, importer)) return target;
  const mirrored = targetAt(context, pathOf(address, path.join(plan.sourceRoot, 'index')));
  return /^(script|file)$/.test(mirrored.kind) && isWithin(plan.sourceRoot, mirrored.file) ? mirrored : target;
}
