import { isBuiltin } from 'node:module';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { isFile, isFolder, statOf } from '../../base/paths';
import { findInstalled, packageNameOf, readManifest } from '../../stages/project/package-json';
import { isRelative } from '../../stages/project/resolve';
import { resolveSubpath, starIn, subpathTargets } from '../../stages/project/subpaths';
import { cleanPath, fieldName, promisedFiles } from '../consumer/manifest';
import { NODE_CONDITIONS } from '../consumer/run-probe';
import { exportMap, withExtension } from '../consumer/subpaths';
import type { Import } from '../shared/scan';
import type { Pointer } from '../shared/scan-paths';
import { missingFile, undeclared } from './absences';
import { CLOSED } from './causes';
import type { Examination } from './examination';
import { checkInstallScripts } from './install-scripts';
import type { Finding } from './types';

function checkPromises(examination: Examination): Finding[] {
  const { folder, files, manifest } = examination.packed;
  return promisedFiles(manifest).flatMap(({ place, file }) => {
    const report = (missing: string, verb: string): Finding =>
      missingFile(examination, missing, 'package.json', `${fieldName(place)} ${verb}`);
    if (file.includes('*')) {
      // Leaving some of a pattern's files out may be meant; leaving all out is not.
      if ([...files].some((one) => starIn(file, one))) return [];
      const onDisk = globSync('**', { cwd: folder, ignore: ['**/node_modules/**'] }).filter((one) => starIn(file, one));
      return onDisk.sort().map((one) => ({ ...report(one, 'matches'), cause: file }));
    }
    const complete = (has: (one: string) => boolean): string | undefined =>
      place[0] === 'exports' || place[0] === 'bin'
        ? [file].find(has)
        : (withExtension(file, has) ?? [`${file}.d.ts`, `${file}/index.d.ts`].find(has));
    if (complete((one) => files.has(one))) return [];
    const onDisk = complete((one) => isFile(path.join(folder, one)));
    return !onDisk && isFolder(path.join(folder, file)) ? [] : [report(onDisk ?? file, 'names')];
  });
}

/** An import that leads nowhere, though the package that it names is there. Loading finds only those that it reaches. */
function closedImport(examination: Examination, importer: string, { specifier, byRequire }: Import): Finding[] {
  const { packed, project } = examination;
  const isInner = specifier.startsWith('#');
  const name = isInner ? packed.manifest.name : packageNameOf(specifier);
  const folder = name === packed.manifest.name ? undefined : findInstalled(project.root, `${name}`);
  const manifest = folder ? readManifest(folder) : packed.manifest;
  const request = isInner ? specifier : `.${specifier.slice(name?.length).replace(/\?.*/, '')}`;
  const conditions = [...NODE_CONDITIONS, byRequire ? 'require' : 'import', 'browser', 'module', 'style', 'production'];
  if (!isInner && (isBuiltin(specifier) || manifest.name !== name || !exportMap(manifest))) return [];
  const targets = subpathTargets(manifest, request, conditions);
  if (targets.length > 0 || resolveSubpath(manifest, request, [...conditions, 'react-native', 'react-server'])) {
    return isInner ? targets.flatMap(({ target }) => undeclared(examination, target, importer) ?? []) : [];
  }
  const problem = `imports ${specifier}, which ${isInner ? '"imports" in package.json' : `the "exports" of ${name}`} does not offer to ${byRequire ? 'require' : 'import'}.`;
  const remedy = folder ? `Import something that ${name} offers.` : 'Add it there, or correct the import.';
  return [
    {
      kind: 'missing-file',
      subject: specifier,
      severity: 'error',
      where: importer,
      problem,
      remedy,
      cause: `${CLOSED} ${specifier}`,
    },
  ];
}

function ofImport(examination: Examination, importer: string, one: Import, isForNode: boolean): Finding[] {
  const { packed, code } = examination;
  const files = code.filesFor(importer, one);
  const absent = files
    .filter((file) => !packed.files.has(file) && (!one.guarded || isFile(path.join(packed.folder, file))))
    .map((file) => missingFile(examination, file, importer, 'imports'));
  if (one.guarded || absent.length > 0) return absent;
  if (!isRelative(one.specifier)) {
    const finding = undeclared(examination, one.specifier, importer);
    return finding ? [finding] : closedImport(examination, importer, one);
  }
  const written = path.posix.join(path.posix.dirname(importer), one.specifier.replace(/\?.*/, ''));
  if (!one.isLazy || !isForNode || files[0] === written) return [];
  const problem = `imports "${one.specifier}", which Node does not complete to ${files[0]}.`;
  return [
    {
      kind: 'missing-file',
      subject: written,
      severity: 'error',
      where: importer,
      problem,
      remedy: 'Name the file in full, with its extension.',
    },
  ];
}

const targetOf = (importer: string, pointer: Pointer): string =>
  cleanPath(path.posix.join(path.posix.dirname(importer), pointer.path));

function ofPointer(examination: Examination, importer: string, pointer: Pointer): Finding[] {
  const { files, folder } = examination.packed;
  const file = targetOf(importer, pointer);
  // Code may look at the project that has installed it. A bundler takes a URL that names a package for that package's.
  const namesPackage = !pointer.path.startsWith('.') && findInstalled(folder, packageNameOf(pointer.path));
  if (/^\.\.?($|\/)|(^|\/)node_modules($|\/)/.test(file) || namesPackage) return [];
  if (withExtension(file, (one) => files.has(one)) || [...files].some((one) => one.startsWith(`${file}/`))) return [];
  const isThere = statOf(path.join(folder, file)) !== undefined;
  if (!pointer.isNeeded && (!isThere || /(^|\/)\./.test(file))) return [];
  const finding = missingFile(examination, file, importer, 'points at');
  const remedy = 'Copy it there with the "assets" option, or build it through "entries".';
  // Code may read a file that is private, so publishing it is left to the author.
  return [
    isThere ? { ...finding, fix: undefined, severity: pointer.isNeeded ? 'error' : 'warning' } : { ...finding, remedy },
  ];
}

/** Follows all that package.json and the packed code point at, lazily too. `reached` has the packed files met on the way. */
export function checkFiles(examination: Examination): { findings: Finding[]; reached: Set<string> } {
  const { packed, code, subpaths } = examination;
  const scripts = checkInstallScripts(examination);
  const reached = code.reach([
    ...promisedFiles(packed.manifest).flatMap(({ file }) =>
      file.includes('*')
        ? [...packed.files].filter((one) => starIn(file, one))
        : (withExtension(file, (one) => packed.files.has(one)) ?? []),
    ),
    ...subpaths.flatMap(({ resolve }) => resolve([])?.file ?? []),
    ...scripts.files,
  ]);
  const forNode = code.reach(
    subpaths.flatMap(({ resolve }) =>
      ['import', 'require'].flatMap((loader) => resolve([...NODE_CONDITIONS, loader])?.file ?? []),
    ),
  );
  const findings = [...checkPromises(examination), ...scripts.findings];
  for (const file of reached) {
    const { imports = [], pointers = [] } = code.scan(file) ?? {};
    findings.push(...imports.flatMap((one) => ofImport(examination, file, one, forNode.has(file))));
    findings.push(...pointers.flatMap((one) => ofPointer(examination, file, one)));
    // A worker's own imports count too.
    for (const one of code.reach(pointers.map((pointer) => targetOf(file, pointer)))) reached.add(one);
  }
  return { findings, reached };
}
