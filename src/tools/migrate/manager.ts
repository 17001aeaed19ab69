import path from 'node:path';
import spawn from 'cross-spawn';
import { satisfies } from 'semver';
import { parse, parseDocument } from 'yaml';
import { managerEnv } from '../packages/install';
import { managerSettings } from '../packages/manager-settings';
import type { PackageManager } from '../packages/package-manager';
import { isFile } from '../../base/paths';
import type { Draft } from './old/draft';
import type { Note } from './old/types';

/** Older versions know no `allowBuilds`, and refuse a workspace file that lists no packages. */
function knowsAllowBuilds({ version }: PackageManager, top: string): boolean {
  const asked = version ?? spawn.sync('pnpm', ['--version'], { cwd: top, env: managerEnv(), encoding: 'utf8' }).stdout;
  return satisfies(String(asked).trim(), '>=10.26');
}

/** Adds what the package manager needs to install tsx-pack to the project's settings, and changes none that it has. */
export function allowInstall(draft: Draft, top: string, manager: PackageManager, note: Note): void {
  const { files } = managerSettings(manager);
  const at = (name: string): string => path.join(top, name);
  if (manager.name === 'yarn' && ['.pnp.cjs', '.pnp.js'].map(at).some(isFile)) {
    note({
      where: '.yarnrc.yml',
      problem: "the native compiler cannot read packages from Plug'n'Play.",
      remedy: 'Set nodeLinker: node-modules, and install again.',
    });
  }
  const workspace = files['pnpm-workspace.yaml'];
  if (workspace && knowsAllowBuilds(manager, top)) {
    const file = at('pnpm-workspace.yaml');
    const document = parseDocument(draft.read(file));
    const { allowBuilds } = parse(workspace) as { allowBuilds: Record<string, boolean> };
    const added = Object.entries(allowBuilds).filter(([name]) => !document.hasIn(['allowBuilds', name]));
    const hasOlderList = document.has('onlyBuiltDependencies');
    if (!document.has('allowBuilds') && !hasOlderList) appendLines(draft, file, workspace);
    else if (!hasOlderList && added.length > 0 && document.errors.length === 0) {
      for (const [name, value] of added) document.setIn(['allowBuilds', name], value);
      draft.write(file, document.toString({ lineWidth: 0, singleQuote: true }));
    }
  }
}

export function appendLines(draft: Draft, file: string, lines: string): void {
  const text = draft.read(file);
  const added = (/(^|\n)$/.test(text) ? '' : '\n') + lines;
  draft.write(file, text + (text.includes('\r\n') ? added.replaceAll('\n', '\r\n') : added));
}
