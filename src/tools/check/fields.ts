import path from 'node:path';
import { valid } from 'semver';
import { ancestors, isFile, relativeTo } from '../../base/paths';
import { overriddenFields } from '../../stages/project/published-manifest';
import type { Examination } from './examination';
import { binsOf } from '../consumer/manifest';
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

/** What pnpm and Yarn rewrite as they pack, and npm publishes as it stands. */
function ignoredByNpm({ project: { root, pkg } }: Examination): Finding[] {
  const lock = ancestors(root)
    .flatMap((folder) =>
      ['pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb', 'package-lock.json'].map((name) =>
        path.join(folder, name),
      ),
    )
    .find(isFile);
  const fields = overriddenFields(pkg);
  if (fields.length === 0 || !lock?.endsWith('package-lock.json')) return [];
  const problem = `publishConfig overrides ${fields.join(', ')}, but this project uses npm, which does not apply that.`;
  return [
    finding('publishConfig', 'warning', problem, 'Publish with pnpm or Yarn, or move those fields to the top level.'),
  ];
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
    ...ignoredByNpm(examination),
  ];
}
