import path from 'node:path';
import { UserError } from '../../base/errors';
import { ancestors, isFile, relativeTo } from '../../base/paths';

/** The temporary project links to dependencies in real folders, and Plug'n'Play keeps them in zip files. */
export function refusePlugNPlay(root: string): void {
  const top = ancestors(root).find((folder) => isFile(path.join(folder, 'yarn.lock'))) ?? root;
  const hasLoader = ['.pnp.cjs', '.pnp.js'].some((name) => isFile(path.join(top, name)));
  if (!process.versions.pnp && !hasLoader) return;
  throw new UserError(
    relativeTo(root, path.join(top, '.yarnrc.yml')),
    "this project uses Yarn's Plug'n'Play, and the check needs the dependencies in a node_modules folder.",
    'Set nodeLinker: node-modules there, and run yarn install.',
  );
}
