import { spawnSync } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isInstalled } from '../file-kinds';
import { ownPath } from '../installation';
import { ancestors, isFile, isWithin } from '../paths';

/** Configs import `defineConfig` from these. The old tools are gone after a move, or start their CLI when loaded. */
export const OWN_NAMES = /^(tsx-pack(\/|$)|(dts-cli|tsdx|tszip)$)/;

/** Those that `require` knows come first, in its order. */
const ENDINGS = ['', '.js', '.json', '.ts', '.mjs', '.cjs', '.mts', '.cts', '/index.js', '/index.ts'];

/** Told of each path that decides what an import means, whether or not it is there. */
export type OnTried = (file: string) => void;

/** Whether a real path is in the project or in a linked package, and so may change while the process runs. */
export const isUsers = (root: string, file: string): boolean =>
  !isInstalled(root, file) && !isWithin(ownPath('dist'), file) && !file.endsWith('.node');

/** The path that a specifier spells. Undefined for one that names a package or the like. */
export function pathOf(from: string, id: string): string | undefined {
  if (id.startsWith('file:')) return fileURLToPath(id);
  return /^\.\.?([\\/]|$)/.test(id) || path.isAbsolute(id) ? path.resolve(path.dirname(from), id) : undefined;
}

/** The real path of the file that a path stands for, if it may leave out its extension or say `.js` for `.ts`. */
export function complete(base: string, onTried: OnTried): string | undefined {
  // A folder with a package.json is for Node to resolve.
  const endings = isFile(path.join(base, 'package.json')) ? ENDINGS.filter((one) => one[0] !== '/') : ENDINGS;
  const forms = [...endings.map((ending) => base + ending), base.replace(/\.([cm]?)js(x?)$/, '.$1ts$2')];
  const found = forms.find((file) => (onTried(path.normalize(file)), isFile(file)));
  return found && realpathSync(found);
}

/** Each package.json that Node looks for to resolve a package's name or a `#name`. The last may be there. */
export function manifestsFor(from: string, id: string): string[] {
  const name = id.split('/', id.startsWith('@') ? 2 : 1).join('/');
  const inner = id.startsWith('#') ? 'package.json' : `node_modules/${name}/package.json`;
  const all = ancestors(path.dirname(from)).map((folder) => path.join(folder, inner));
  return all.slice(0, all.findIndex(isFile) + 1 || undefined);
}

/** How each package.json stood when this thread's Node first looked for it. */
const firstSeen = new Map<string, string>();

function hasChanged(manifest: string): boolean {
  const now = isFile(manifest) ? `${realpathSync(manifest)}\n${readFileSync(manifest, 'utf8')}` : '';
  if (!firstSeen.has(manifest)) firstSeen.set(manifest, now);
  return firstSeen.get(manifest) !== now;
}

const RESOLVE = `import { createRequire } from 'node:module';
  import { fileURLToPath } from 'node:url';
  const [how, id, from] = process.argv.slice(1);
  process.stdout.write(how === 'import' ? fileURLToPath(import.meta.resolve(id, from)) : createRequire(from).resolve(id));`;

/**
 * Node remembers each package.json and each link for as long as it runs. Where one of those behind a package's name has
 * changed, this asks a new Node for the file. Otherwise it gives undefined, and the running one knows.
 */
export function resolveAfresh(
  how: 'import' | 'require',
  from: string,
  id: string,
  onTried: OnTried,
): string | undefined {
  if (isBuiltin(id) || /^[a-z]+:/.test(id)) return undefined;
  const manifests = manifestsFor(from, id);
  manifests.forEach((file) => onTried(file));
  if (manifests.filter(hasChanged).length === 0) return undefined;
  const flags = ['--experimental-import-meta-resolve', '--input-type=module', '--eval', RESOLVE];
  const args = [...flags, '--', how, id, pathToFileURL(from).href];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8', windowsHide: true });
  return status === 0 && isFile(stdout) ? stdout : undefined;
}
