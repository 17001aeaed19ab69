import { isBuiltin } from 'node:module';
import path from 'node:path';
import picomatch from 'picomatch';
import { isWithin, relativeTo, statOf } from '../../base/paths';
import { packageNameOf } from '../../stages/project/package-json';
import { isRelative } from '../../stages/project/resolve';
import { declaredNames, optionalPeers } from '../consumer/consumer';
import { cleanPath } from '../consumer/manifest';
import { bundledNames } from '../consumer/pack';
import type { Examination } from './examination';
import type { Finding } from './types';

/** Where other tools put what they build. Such a folder is published whole. */
const OUTPUT_FOLDER = /^(dist|build|lib|esm?|cjs)(?=\/)/;

/** How to get a file that exists into the tarball. */
function inclusion({ packed, plan, project }: Examination, file: string): Pick<Finding, 'remedy' | 'fix'> {
  const listed = packed.manifest.files as string[] | undefined;
  const isBuilt = plan && plan.outDir !== packed.folder && isWithin(plan.outDir, path.join(packed.folder, file));
  const entry =
    isBuilt && isWithin(packed.folder, plan.outDir)
      ? relativeTo(packed.folder, plan.outDir)
      : (OUTPUT_FOLDER.exec(file)?.[0] ?? file);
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
  if (!statOf(path.join(examination.packed.folder, file))) {
    return {
      ...base,
      problem: `${need} ${file}, which does not exist.`,
      remedy: 'Correct the path, or build that file.',
    };
  }
  const advice = inclusion(examination, file);
  return { ...base, problem: `${need} ${file}, which is not in the tarball.`, ...advice, cause: advice.remedy };
}

/** Undefined if consumers do get the package that `specifier` names. */
export function undeclared({ packed }: Examination, specifier: string, where: string): Finding | undefined {
  const { manifest } = packed;
  const name = packageNameOf(specifier);
  if (isBuiltin(specifier) || isRelative(specifier) || /^[#/]|:/.test(specifier)) return undefined;
  // Yarn's Plug'n'Play supplies this module, and no package does.
  if (name === 'pnpapi') return undefined;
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

export function notInstalled({ packed: { manifest } }: Examination, name: string, specifier: string): Finding {
  const isOptional = Object.hasOwn(manifest.optionalDependencies ?? {}, name) || optionalPeers(manifest).includes(name);
  return {
    kind: 'not-installed',
    subject: name,
    severity: isOptional ? 'warning' : 'error',
    where: 'package.json',
    problem: `${name} is declared but not installed, so ${specifier} could not be loaded.`,
    remedy: 'Install the dependencies. A peer belongs in "devDependencies" too.',
  };
}
