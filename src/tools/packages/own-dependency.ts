import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import spawn from 'cross-spawn';
import { UserError } from '../../base/errors';
import { ownPath } from '../../base/installation';
import { isFolder } from '../../base/paths';
import { managerEnv } from './install';
import { findOrigin, type Origin } from './origin';

/** File by file, since `cpSync` cannot read the zip files that Yarn runs packages from. */
function copyFolder(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from).filter((one) => one !== 'node_modules')) {
    const [source, target] = [path.join(from, name), path.join(to, name)];
    if (isFolder(source)) copyFolder(source, target);
    else writeFileSync(target, readFileSync(source));
  }
}

/** Packs the running copy into the project's vendor folder. */
function vendor(root: string): Origin {
  const staging = mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-'));
  try {
    const copy = path.join(staging, 'package');
    copyFolder(ownPath(), copy);
    // An installed copy has no sources, so its `prepare` script would fail.
    const manifest = JSON.parse(readFileSync(ownPath('package.json'), 'utf8')) as object;
    writeFileSync(path.join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: undefined }, null, 2));
    const { error, stderr } = spawn.sync('npm', ['pack', '--loglevel=error', '--pack-destination', staging], {
      cwd: copy,
      env: managerEnv(),
      encoding: 'utf8',
    });
    const tarball = readdirSync(staging).find((name) => name.endsWith('.tgz'));
    if (!tarball) {
      throw new UserError(
        'tsx-pack',
        `nothing tells where this copy came from, and npm could not pack it: ${error?.message ?? stderr.trim()}`,
        'Run it from its tarball or git URL, as in npx --package ./tsx-pack.tgz tsx-pack.',
      );
    }
    mkdirSync(path.join(root, 'vendor'), { recursive: true });
    copyFileSync(path.join(staging, tarball), path.join(root, 'vendor', tarball));
    return { kind: 'tarball', spec: `file:vendor/${tarball}` };
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/**
 * How the project at `root` can depend on the running copy: by its origin, or else by a tarball of it, which this
 * writes into the project. `findOrigin` tells the first without writing anything.
 */
export function dependOnOwnCopy(root: string): Origin {
  return findOrigin(ownPath()) ?? vendor(root);
}
