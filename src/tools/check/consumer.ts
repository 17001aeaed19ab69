import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findInstalled } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import type { Packed } from './pack';

/** A temporary project that has installed the tarball. */
export interface Consumer {
  root: string;
  /** The package, inside its `node_modules`. */
  packageDir: string;
  /** Aborted when the check ends, however it does. */
  signal: AbortSignal;
}

export function declaredNames(pkg: PackageJson): string[] {
  const optionalPeers = pkg.peerDependenciesMeta as object | undefined;
  return Object.keys({ ...pkg.dependencies, ...pkg.peerDependencies, ...pkg.optionalDependencies, ...optionalPeers });
}

function install({ folder, manifest, files }: Packed, projectRoot: string, { root, packageDir }: Consumer): void {
  fs.writeFileSync(path.join(root, 'package.json'), '{ "private": true }\n');
  fs.mkdirSync(packageDir, { recursive: true });
  for (const file of files) {
    if (file === 'package.json') continue;
    fs.mkdirSync(path.dirname(path.join(packageDir, file)), { recursive: true });
    fs.copyFileSync(path.join(folder, file), path.join(packageDir, file));
  }
  fs.writeFileSync(path.join(packageDir, 'package.json'), JSON.stringify(manifest));
  for (const name of declaredNames(manifest)) {
    const installed = name === manifest.name || name.startsWith('.') ? undefined : findInstalled(projectRoot, name);
    if (!installed) continue;
    const link = path.join(root, 'node_modules', name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    // Node follows the link, so a dependency finds its own dependencies where npm or pnpm put them.
    fs.symlinkSync(fs.realpathSync(installed), link, 'junction');
  }
}

/** Calls `use` with a project that reaches the packed files, the declared dependencies and the peers, and no more. */
export async function withConsumer<T>(
  packed: Packed,
  projectRoot: string,
  use: (consumer: Consumer) => Promise<T>,
): Promise<T> {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-check-')));
  const ending = new AbortController();
  const consumer = {
    root,
    packageDir: path.join(root, 'node_modules', `${packed.manifest.name}`),
    signal: ending.signal,
  };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const end = (): void => {
    for (const signal of signals) process.off(signal, interrupt);
    ending.abort();
    fs.rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    end();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.on(signal, interrupt);
  try {
    install(packed, projectRoot, consumer);
    return await use(consumer);
  } finally {
    end();
  }
}
