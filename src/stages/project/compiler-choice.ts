import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { UserError } from '../../base/errors';
import { ownPath } from '../../base/installation';
import { ancestors, isFile } from '../../base/paths';
import { declares, findInstalled, readManifest } from './package-json';
import type { CompilerChoice, CompilerName, CompilerOptions, PackageJson } from './types';

export interface InstalledTypeScript {
  dir: string;
  version: string;
  major: number;
}

/** Options that TypeScript 7 no longer knows, whatever their value. */
export const REMOVED_OPTIONS = [
  'baseUrl',
  'outFile',
  'out',
  'downlevelIteration',
  'importsNotUsedAsValues',
  'preserveValueImports',
  'keyofStringsOnly',
  'suppressExcessPropertyErrors',
  'suppressImplicitAnyIndexErrors',
  'noImplicitUseStrict',
  'noStrictGenericChecks',
  'charset',
];

/** Values that TypeScript 7 no longer takes. */
export const REMOVED_VALUES: Record<string, readonly unknown[]> = {
  target: ['es3', 'es5'],
  module: ['amd', 'umd', 'system', 'none'],
  moduleResolution: ['node', 'node10', 'classic'],
  esModuleInterop: [false],
  allowSyntheticDefaultImports: [false],
  alwaysStrict: [false],
};

/** The settings that keep a project off the native compiler, as `baseUrl` or `target: es5`. */
export function removedInNative(options: CompilerOptions): string[] {
  return [
    ...Object.entries(REMOVED_VALUES)
      .filter(([key, values]) => values.includes(options[key]))
      .map(([key]) => `${key}: ${String(options[key])}`),
    ...REMOVED_OPTIONS.filter((key) => options[key] !== undefined),
  ];
}

function installedAt(folder: string): InstalledTypeScript {
  const version = readManifest(folder).version ?? '0';
  return { dir: realpathSync(folder), version, major: parseInt(version, 10) };
}

/** Yarn Plug'n'Play has no `node_modules` to look in. */
function findInPlugAndPlay(folder: string): string | undefined {
  if (!process.versions.pnp) return undefined;
  try {
    return path.dirname(createRequire(path.join(folder, 'package.json')).resolve('typescript/package.json'));
  } catch {
    return undefined;
  }
}

/** The TypeScript that the project or its workspace root declares. One that is merely hoisted there does not count. */
export function declaredTypeScript(root: string, pkg: PackageJson, inputs: string[]): InstalledTypeScript | undefined {
  const declarer = ancestors(root).find((folder) => {
    if (folder === root) return declares(pkg, 'typescript');
    inputs.push(path.join(folder, 'package.json'));
    const manifest = readManifest(folder);
    return (
      declares(manifest, 'typescript') && (manifest.workspaces || isFile(path.join(folder, 'pnpm-workspace.yaml')))
    );
  });
  if (!declarer) return undefined;
  const folder = findInstalled(declarer, 'typescript') ?? findInPlugAndPlay(declarer);
  inputs.push(path.join(folder ?? path.join(declarer, 'node_modules/typescript'), 'package.json'));
  return folder === undefined ? undefined : installedAt(folder);
}

/** The classic compiler that tsx-pack brings. */
export function ownTypeScript(): InstalledTypeScript {
  return installedAt(path.dirname(require.resolve('typescript/package.json')));
}

function findNative(from: string): Pick<CompilerChoice, 'binary' | 'version'> | undefined {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const folder = findInstalled(from, name);
  const binary = folder && path.join(folder, 'lib', process.platform === 'win32' ? 'tsc.exe' : 'tsc');
  return folder && binary && isFile(binary) ? { binary, version: readManifest(folder).version ?? '7' } : undefined;
}

export function chooseCompiler(
  asked: CompilerName | undefined,
  declared: InstalledTypeScript | undefined,
  options: CompilerOptions,
): CompilerChoice {
  const classic = (reason?: string): CompilerChoice =>
    declared && declared.major < 7
      ? { name: 'classic', packageDir: declared.dir, version: declared.version, reason }
      : { name: 'classic', version: ownTypeScript().version, reason };
  if (asked === 'classic') return classic();
  if (!asked && declared && declared.major < 7) return classic();
  const removed = asked || declared ? [] : removedInNative(options);
  if (removed.length > 0) return classic(`the tsconfig has ${removed.join(', ')}`);

  if (process.versions.pnp) {
    const cause = "the native compiler cannot read packages under Yarn Plug'n'Play";
    const cure = 'nodeLinker: node-modules in .yarnrc.yml';
    if (!asked) return classic(`${cause}; to use it, set ${cure}`);
    throw new UserError('--compiler native', `${cause}.`, `Set ${cure}, or use --compiler classic.`);
  }
  const theirs = declared && declared.major >= 7 ? findNative(declared.dir) : undefined;
  const native = theirs ?? findNative(ownPath());
  if (native) return { name: 'native', packageDir: theirs && declared?.dir, ...native };
  const missing = `no native compiler is installed for ${process.platform}-${process.arch}`;
  if (!asked) return classic(missing);
  throw new UserError(
    '--compiler native',
    `${missing}.`,
    'Install with optional dependencies, or use --compiler classic.',
  );
}
