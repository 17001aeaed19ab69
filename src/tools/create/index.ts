import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Warning } from '../../base/errors';
import { startRepository } from './git';
import { install, runManager } from '../packages/install';
import { managerSettings } from '../packages/manager-settings';
import type { Origin } from '../packages/origin';
import { dependOnOwnCopy } from '../packages/own-dependency';
import { isModernYarn } from '../packages/package-manager';
import { render } from './render';
import { checkFolder } from './target';
import type { Choices } from './types';
import { isWorkspaceMember } from '../packages/workspace';

export interface Listeners {
  onStep(step: string): void;
  onWarning(warning: Warning): void;
}

/** Writes the whole package, or leaves nothing. */
function writePackage(choices: Choices): Origin {
  const { root, manager } = choices;
  // Again, since the questions may have stood for a while, and a failure below empties the folder.
  checkFolder(root, path.dirname(root));
  const firstMade = mkdirSync(root, { recursive: true });
  try {
    const origin = dependOnOwnCopy(root);
    const settings = isWorkspaceMember(root) ? undefined : managerSettings(manager, origin);
    for (const [file, text] of Object.entries(render(choices, origin, settings))) {
      mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
      writeFileSync(path.join(root, file), text, { flag: 'wx' });
    }
    return origin;
  } catch (error) {
    const ours = firstMade ? [root] : readdirSync(root).map((name) => path.join(root, name));
    for (const entry of ours) rmSync(entry, { recursive: true, force: true });
    throw error;
  }
}

/** Creates the package, and tells how it depends on tsx-pack. */
export async function createPackage(choices: Choices, { onStep, onWarning }: Listeners): Promise<Origin> {
  const { name, root, template, manager } = choices;
  onStep(`Creating ${name} from the ${template} template`);
  const origin = writePackage(choices);
  // Before the install, in which Husky looks for the repository.
  const warning = choices.git ? startRepository(root) : undefined;
  if (warning) onWarning(warning);
  if (choices.install) {
    onStep(`Installing with ${manager.name}`);
    await install(manager, root);
    if (isModernYarn(manager)) await runManager(manager, root, ['run', 'prepare']);
  }
  return origin;
}
