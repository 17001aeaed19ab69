import { appendFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Warning } from '../../base/errors';
import { startRepository } from '../packages/git';
import { install, runManager } from '../packages/install';
import { ownDependency, writeTarball, type OwnDependency } from '../packages/own-dependency';
import { isModernYarn } from '../packages/package-manager';
import { render } from './render';
import { checkFolder } from './target';
import type { Choices } from './types';
import { ignoreLinesFor } from '../packages/tarball-ignores';
import { isWorkspaceMember } from '../packages/workspace';

export interface Listeners {
  onStep(step: string): void;
  onWarning(warning: Warning): void;
}

/** Writes the whole package, or leaves nothing. */
function writePackage(choices: Choices, { spec, tarball }: OwnDependency): void {
  const { root } = choices;
  // Again, since the questions may have stood for a while, and a failure below empties the folder.
  checkFolder(root, path.dirname(root));
  const firstMade = mkdirSync(root, { recursive: true });
  try {
    if (tarball) writeTarball(root, tarball);
    for (const [file, text] of Object.entries(render(choices, spec, isWorkspaceMember(root)))) {
      mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
      writeFileSync(path.join(root, file), text, { flag: 'wx' });
    }
    // The repository above, or the user's own git settings, may ignore it.
    for (const [file, lines] of tarball ? ignoreLinesFor(root, root, tarball) : [])
      appendFileSync(file, `${lines.join('\n')}\n`);
  } catch (error) {
    const ours = firstMade ? [root] : readdirSync(root).map((name) => path.join(root, name));
    for (const entry of ours) rmSync(entry, { recursive: true, force: true });
    throw error;
  }
}

/** Creates the package, and tells how it depends on tsx-pack. */
export async function createPackage(choices: Choices, { onStep, onWarning }: Listeners): Promise<OwnDependency> {
  const { name, root, template, manager } = choices;
  onStep(`Creating ${name} from the ${template} template`);
  const dependency = ownDependency();
  writePackage(choices, dependency);
  // Before the install, in which Husky looks for the repository.
  const warning = choices.git ? startRepository(root) : undefined;
  if (warning) onWarning(warning);
  if (choices.install) {
    onStep(`Installing with ${manager.name}`);
    await install(manager, root);
    if (isModernYarn(manager)) await runManager(manager, root, ['run', 'prepare']);
  }
  return dependency;
}
