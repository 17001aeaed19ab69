import { isBuiltin } from 'node:module';
import path from 'node:path';
import picomatch from 'picomatch';
import { globSync } from 'tinyglobby';
import { isFile, isFolder, isWithin, relativeTo } from '../../base/paths';
import { packageNameOf } from '../../stages/project/package-json';
import { isRelative } from '../../stages/project/resolve';
import { starIn } from '../../stages/project/subpaths';
import { declaredNames } from '../consumer/consumer';
import type { Examination } from './examination';
import { cleanPath, fieldName, promisedFiles } from '../consumer/manifest';
import { bundledNames } from '../consumer/pack';
import { withExtension } from '../consumer/subpaths';
import type { Finding } from './types';

/** How to get a file that exists into the tarball. */
function inclusion({ packed, plan, project }: Examination, file: string): Pick<Finding, 'remedy' | 'fix'> {
  const listed = packed.manifest.files as string[] | undefined;
  const isBuilt = plan && plan.outDir !== packed.folder && isWithin(plan.outDir, path.join(packed.folder, file));
  const entry = isBuilt && isWithin(packed.folder, plan.outDir) ? relativeTo(packed.folder, plan.outDir) : file;
  if (!listed) {
    return { remedy: `.npmignore or .gitignore leaves it out. List what to publish: "files": ["${entry}"].` };
  }
  const names = (pattern: string): boolean =>
    pattern !== '' && picomatch([pattern, `${pattern}/**`], { dot: true })(file);
  const excluded = listed.find((pattern) => pattern.startsWith('!') && names(cleanPath(pattern.slice(1))));
  if (excluded) return { remedy: `"${excluded}" in "files" leaves it out. Narrow or remove that.` };
  if (listed.some((pattern) => !pattern.startsWith('!') && names(cleanPath(pattern)))) {
    return {
      remedy: '"files" covers it, but an ignore file beside it leaves it out, or it is a link. npm packs no links.',
    };
  }
  // A folder added after an exclusion would undo that, and a dot file may well be private.
  const added = listed.some((pattern) => pattern.startsWith('!')) ? file : entry;
  const isSafe = packed.folder === project.root && !/(^|\/)(\.|node_modules\/)/.test(added);
  const fix = { summary: `added "${added}" to "files"`, edits: [{ set: ['files', Infinity], value: added }] };
  return { remedy: `Add "${added}" to "files".`, ...(isSafe && { fix }) };
}

/** `need` says what asks for the file, as in `imports` or `main names`. */
export function missingFile(examination: Examination, file: string, where: string, need: string): Finding {
  const base = { kind: 'missing-file', subject: file, severity: 'error', where } as const;
  if (file.startsWith('../')) {
    const remedy = 'Move it into the package, or publish it as a dependency.';
    return { ...base, problem: `${need} ${file}, which lies outside the package.`, remedy };
  }
  if (!isFile(path.join(examination.packed.folder, file))) {
    return {
      ...base,
      problem: `${need} ${file}, which does not exist.`,
      remedy: 'Correct the path, or build that file.',
    };
  }
  return { ...base, problem: `${need} ${file}, which is not in the tarball.`, ...inclusion(examination, file) };
}

/** Undefined if consumers do get the package that `specifier` names. */
export function undeclared({ packed }: Examination, specifier: string, where: string): Finding | undefined {
  const { manifest } = packed;
  const name = packageNameOf(specifier);
  if (isBuiltin(specifier) || isRelative(specifier) || /^[#/]|:/.test(specifier)) return undefined;
  if ([manifest.name, ...declaredNames(manifest), ...bundledNames(manifest)].includes(name)) return undefined;
  const isDev = Object.hasOwn(manifest.devDependencies ?? {}, name);
  return {
    kind: 'undeclared-dependency',
    subject: name,
    severity: 'error',
    where,
    problem: `imports ${name}, which ${isDev ? 'is among the devDependencies only' : 'package.json does not declare'}.`,
    remedy: `${isDev ? 'Move it to' : 'Add it to'} "dependencies" or "peerDependencies", or bundle it with --inline ${name}.`,
  };
}

function checkPromises(examination: Examination): Finding[] {
  const { folder, files, manifest } = examination.packed;
  return promisedFiles(manifest).flatMap(({ place, file }) => {
    const report = (missing: string, verb: string): Finding =>
      missingFile(examination, missing, 'package.json', `${fieldName(place)} ${verb}`);
    if (file.includes('*')) {
      // Leaving some of a pattern's files out may be meant; leaving all out is not.
      if ([...files].some((one) => starIn(file, one))) return [];
      const onDisk = globSync('**', { cwd: folder, ignore: ['**/node_modules/**'] }).filter((one) => starIn(file, one));
      return onDisk.sort().map((one) => report(one, 'matches'));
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

/** The files that package.json or the packed code needs, and the packages that the code imports, lazily too. */
export function checkFiles(examination: Examination, styles: readonly string[]): Finding[] {
  const { packed, code, subpaths } = examination;
  const roots = [
    ...promisedFiles(packed.manifest).flatMap(({ file }) =>
      file.includes('*')
        ? [...packed.files].filter((one) => starIn(file, one))
        : (withExtension(file, (one) => packed.files.has(one)) ?? []),
    ),
    ...subpaths.flatMap(({ resolve }) => resolve([])?.file ?? []),
  ];
  const ofCode = [...code.reach(roots)].flatMap((importer) =>
    (code.scan(importer)?.imports ?? []).flatMap((one) => {
      const absent = code.filesFor(importer, one).filter((file) => !packed.files.has(file));
      return [
        ...absent
          .filter((file) => !one.guarded || isFile(path.join(packed.folder, file)))
          .map((file) => missingFile(examination, file, importer, 'imports')),
        ...(one.guarded ? [] : [undeclared(examination, one.specifier, importer) ?? []].flat()),
      ];
    }),
  );
  const ofStyles = styles
    .filter((file) => !packed.files.has(file))
    .map((file): Finding => ({
      ...missingFile(examination, file, 'package.json', 'the build writes'),
      severity: 'warning',
    }));
  return [...checkPromises(examination), ...ofCode, ...ofStyles];
}
