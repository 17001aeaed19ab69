import { readdirSync } from 'node:fs';
import path from 'node:path';
import { ownPath } from '../../base/installation';
import { isFile, toPosix } from '../../base/paths';
import { isRecord, readText } from '../../base/read-text';
import { managerSettings } from '../packages/manager-settings';
import { isModernYarn, runPrefix } from '../packages/package-manager';
import { TEMPLATES } from './templates';
import type { Files, Manifest } from '../packages/types';
import type { Choices } from './types';
import { installSteps } from './workflow';

/** npm leaves `.gitignore` out of tarballs. */
const RENAMED: Record<string, string> = { gitignore: '.gitignore' };
/** A layer's share of package.json, under a name that no tool takes for a package. */
const MANIFEST = 'package.part.json';
/** A layer's share of the README, which goes where that says `{{sections}}`. */
const SECTION = 'README.part.md';
/** GitHub and VS Code read these at the root of a workspace only. */
const FOR_THE_ROOT = /^\.(github|vscode)\//;

function readLayer(layer: string): Files {
  const folder = ownPath('templates', layer);
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    names
      .filter((name) => isFile(path.join(folder, name)))
      .map((name) => [RENAMED[name] ?? toPosix(name), readText(path.join(folder, name))]),
  );
}

/** One pass, so that a value which looks like a placeholder stays as it is. */
function fill(text: string, values: Record<string, string>): string {
  return text.replace(/\{\{(\w+)\}\}/g, (whole, key: string) => values[key] ?? whole);
}

function merge(parts: Manifest[]): Manifest {
  const merged: Manifest = {};
  for (const [key, value] of parts.flatMap((part) => Object.entries(part))) {
    const earlier = merged[key];
    merged[key] = isRecord(earlier) && isRecord(value) ? { ...earlier, ...value } : value;
  }
  const { peerDependencies, devDependencies, ...rest } = merged;
  const sorted = Object.entries(devDependencies as Manifest).sort(([a], [b]) => (a < b ? -1 : 1));
  return { ...rest, peerDependencies, devDependencies: Object.fromEntries(sorted) };
}

function ownManifest({ name, author, husky, manager }: Choices, spec: string): Manifest {
  // Modern Yarn runs neither `prepare` nor `prepublishOnly`.
  const forYarn = { prepack: 'tsx-pack build', prepublish: 'tsx-pack build && tsx-pack check --against latest' };
  return {
    name,
    // In a plain string, npm would take what is in brackets for an address.
    author: author && /[<(]/.test(author) ? { name: author } : author,
    scripts: { ...(husky && { prepare: 'husky && tsx-pack build' }), ...(isModernYarn(manager) && forYarn) },
    ...(name.startsWith('@') && { publishConfig: { access: 'public' } }),
    devDependencies: { 'tsx-pack': spec, ...(husky && { husky: '^9.1.7' }) },
  };
}

/** Every text file of the new package. `spec` is its dependency on tsx-pack. */
export function render(choices: Choices, spec: string, isInWorkspace: boolean): Files {
  const { name, author, manager, husky } = choices;
  const settings = isInWorkspace ? undefined : managerSettings(manager);
  const layers = TEMPLATES[choices.template].layers.map(readLayer);
  const values = {
    name,
    holder: author ?? `The ${name} authors`,
    year: String(new Date().getFullYear()),
    manager: manager.name,
    run: runPrefix(manager),
    add: `${manager.name} ${manager.name === 'npm' ? 'install' : 'add'}`,
    publish: isModernYarn(manager) ? 'yarn npm publish' : `${manager.name} publish`,
    editor: isInWorkspace ? '' : ' In VS Code, the default build task does the same and lists errors under Problems.',
    installSteps: installSteps(manager).join('\n      '),
  };
  const sections = fill(layers.map((layer) => layer[SECTION] ?? '').join(''), values).trim();
  const manifest = merge([
    ...layers.map((layer) => JSON.parse(layer[MANIFEST] ?? '{}') as Manifest),
    ownManifest(choices, spec),
    settings?.manifest ?? {},
  ]);
  const filled = layers
    .flatMap((layer) => Object.entries(layer))
    .filter(([file]) => file !== MANIFEST && file !== SECTION && !(isInWorkspace && FOR_THE_ROOT.test(file)))
    .map(([file, text]): [string, string] => [file, fill(text, { ...values, sections })]);
  return {
    ...Object.fromEntries(filled),
    ...settings?.files,
    ...(husky && { '.husky/pre-commit': `${values.run} lint\n` }),
    'package.json': `${JSON.stringify(manifest, null, 2)}\n`,
  };
}
