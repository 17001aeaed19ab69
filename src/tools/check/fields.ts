import path from 'node:path';
import { valid } from 'semver';
import { relativeTo } from '../../base/paths';
import { isJavaScript, isTypeScript } from '../../base/file-kinds';
import { pathsIn } from '../../stages/project/package-json';
import type { Examination } from './examination';
import { binsOf, cleanPath, fieldName } from '../consumer/manifest';
import { NODE_CONDITIONS } from '../consumer/run-probe';
import { exportMap, isScript, withExtension } from '../consumer/subpaths';
import type { Finding } from './types';

function finding(subject: string, severity: Finding['severity'], problem: string, remedy: string): Finding {
  return { kind: 'manifest', subject, severity, where: 'package.json', problem, remedy };
}

/** A package that is built, but that names none of its files. */
function noEntry({ packed, plan, subpaths, project }: Examination): Finding[] {
  const { manifest, folder } = packed;
  const named = ['exports', 'main', 'module', 'browser', 'unpkg'].some((field) => manifest[field]);
  if (named || binsOf(manifest).length > 0 || subpaths[0]?.resolve([]) || (manifest.types && !plan)) return [];
  const first = (format: string): string | undefined =>
    plan?.jobs.find((job) => job.format === format)?.entries[0]?.file;
  const main = plan?.switches[0]?.file ?? first('cjs');
  const fields = Object.entries({ main, module: first('esm'), types: plan?.types[0]?.file }).flatMap(([field, file]) =>
    file && !manifest[field] ? [{ set: [field], value: relativeTo(folder, file) }] : [],
  );
  const spelled = fields.map(({ set, value }) => `"${set}": "${value}"`).join(', ');
  const problem = `has no "main" or "exports", so ${manifest.name} cannot be imported.`;
  const fix = main && folder === project.root ? { summary: `added ${spelled}`, edits: fields } : undefined;
  return [{ ...finding('main', 'error', problem, `Add ${main ? spelled : '"exports"'}.`), fix }];
}

/** An `exports` that offers no code at all, in a package whose `main` or `module` shows that it means to. */
function hiddenMain({ packed: { manifest, files } }: Examination): Finding[] {
  const map = exportMap(manifest);
  const mayBeCode = (target: string): boolean => isJavaScript(target) || isTypeScript(target) || /[*/]$/.test(target);
  if (!map || Object.hasOwn(map, '.') || pathsIn(map).some(mayBeCode)) return [];
  for (const field of ['main', 'module']) {
    const value = manifest[field];
    const file = typeof value === 'string' ? withExtension(cleanPath(value), (one) => files.has(one)) : undefined;
    if (!file || !isScript(file)) continue;
    const problem = `"exports" hides "${field}" and offers no JavaScript, so ${manifest.name} cannot be imported.`;
    return [finding('exports', 'error', problem, `Add ".": "./${file}" to "exports".`)];
  }
  return [];
}

/** An entry that leads Node to TypeScript, which it refuses to load from a package. */
function sourceEntries({ packed, plan, subpaths }: Examination): Finding[] {
  return subpaths.flatMap(({ subpath, specifier, key, resolve }) => {
    const targets = ['require', 'import'].flatMap(
      (loader) => resolve([...NODE_CONDITIONS, loader, 'production'])?.file ?? [],
    );
    const source = targets.find(isTypeScript);
    if (!source) return [];
    const field = key === undefined ? '"main"' : fieldName(['exports', key]);
    const isOfIt = (one: { source: string }): boolean =>
      one.source === (plan?.subpaths[specifier] ?? path.join(packed.folder, source));
    const built = [...(plan?.switches ?? []), ...(plan?.jobs.flatMap(({ entries }) => entries) ?? [])].find(
      isOfIt,
    )?.file;
    const output = built
      ? relativeTo(packed.folder, built)
      : source.replace(/^src\//, 'dist/').replace(/\.([cm]?)tsx?$/, '.$1js');
    const problem = `${field} names a TypeScript source, ${source}, which Node cannot load from a package.`;
    const remedy = `Set it to ${key === undefined ? '' : './'}${output}.`;
    return {
      ...finding(key === undefined ? 'main' : subpath, 'error', problem, remedy),
      cause: field,
      about: specifier,
    };
  });
}

/** Faults of package.json that publint does not look for. */
export function checkFields(examination: Examination): Finding[] {
  const { version, private: isPrivate } = examination.packed.manifest;
  const badVersion = finding(
    'version',
    'error',
    'has no valid "version", so npm cannot pack it.',
    'Add one, such as "1.0.0".',
  );
  return [
    ...(isPrivate || valid(version, true) ? [] : [badVersion]),
    ...noEntry(examination),
    ...hiddenMain(examination),
    ...sourceEntries(examination),
  ];
}
