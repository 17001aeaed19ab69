import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { UserError } from '../../../base/errors';
import { isJavaScript } from '../../../base/file-kinds';
import { isFile, isWithin } from '../../../base/paths';
import { readPackageJson } from '../../../stages/project/package-json';
import { pack, type Packed } from '../../consumer/pack';
import type { Built } from '../old/types';

/** A package as its old tool left it. */
export interface OldCopy {
  /** A temporary folder with all that npm would have packed. */
  folder: string;
  /** Each output that the copy holds: where it was, and where the copy is. */
  outputs: [file: string, copy: string][];
}

const GENERATED = /\.([cm]?js|d\.[cm]?ts|css)(\.map)?$/;

/** Undefined for a package that npm could not pack. */
async function packed(root: string): Promise<Packed | undefined> {
  try {
    return await pack(root, readPackageJson(root));
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Copies the package, if it has been built. The copy lies outside the project, where no install removes it. */
export async function keepOldOutputs({ root, files, folders }: Built): Promise<OldCopy | undefined> {
  const old = await packed(root);
  if (!old) return undefined;
  const isOutput = (file: string): boolean =>
    files.includes(file.replace(/\.map$/, '')) || (GENERATED.test(file) && folders.some((one) => isWithin(one, file)));
  const names = [...old.files].filter((name) => isOutput(path.join(old.folder, name)));
  if (!names.some(isJavaScript)) return undefined;

  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-before-'));
  for (const name of old.files) copyFile(path.join(old.folder, name), path.join(folder, name));
  // The manifest has had the overrides of `publishConfig` already.
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ ...old.manifest, publishConfig: undefined }));
  return { folder, outputs: names.map((name) => [path.join(old.folder, name), path.join(folder, name)]) };
}

function copyFile(from: string, to: string): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  fs.copyFileSync(from, to);
}

/** An old file that stayed in place would hide that the build no longer writes it. */
export function setAside({ outputs }: OldCopy): void {
  for (const [file] of outputs) fs.rmSync(file, { force: true });
}

/** Puts back each old output that nothing has taken the place of. */
export function putBack({ outputs }: OldCopy): void {
  for (const [file, copy] of outputs) if (!isFile(file)) copyFile(copy, file);
}

export function discard({ folder }: OldCopy): void {
  fs.rmSync(folder, { recursive: true, force: true });
}
