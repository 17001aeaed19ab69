import Module, { createRequire, isBuiltin } from 'node:module';
import { isJavaScript, isTypeScript } from '../file-kinds';
import { fitsNode, formatOf } from './fits-node';
import { OWN_NAMES, complete, isUsers, pathOf, resolveAfresh } from './locate';
import { userModules, type Owner } from './registry';

type Parent = { filename?: string | null } | null | undefined;

/** Node 20 has no other way to hear of a `require`. Tools have long relied on these, so Node keeps them working. */
const loader = Module as unknown as {
  _cache?: Record<string, unknown>;
  _load(request: string, parent: Parent, ...rest: unknown[]): unknown;
  _resolveFilename(request: string, parent: Parent): string;
};

/** False inside a test runner, such as Jest, that has a module system of its own. */
export const isLoadedByNode = loader._cache?.[__filename] === module;

export const ownModule = (id: string): unknown =>
  createRequire(__filename)(id.startsWith('tsx-pack/') ? id : '../../index');

function resolve(request: string, parent: Parent, owner: Owner, isUsersRequest: boolean): string | undefined {
  if (isUsersRequest && parent?.filename) {
    const base = pathOf(parent.filename, request);
    const file = base
      ? complete(base, owner.onTried)
      : resolveAfresh('require', parent.filename, request, owner.onTried);
    // Node tells `./a/` from `./a`, and knows more endings for a package's files.
    if (file && !/[\\/]$/.test(request) && (!base || isUsers(owner.root, file))) return file;
  }
  try {
    return loader._resolveFilename(request, parent);
  } catch {
    return undefined;
  }
}

/** Whether Node's `require` gives the user's file as it is now. */
function suitsNode(file: string, from: string, owner: Owner): boolean {
  // Another tool knows how to load what it asks for.
  const isUsersRequest = userModules.has(from);
  if (!isJavaScript(file) && !isTypeScript(file) && !file.endsWith('.json')) return true;
  if (formatOf(file) !== 'module' || userModules.generation === 0) return fitsNode(file, owner) || !isUsersRequest;
  // Node would give an ES module as it first was. On this error Babel imports it instead, which the hooks renew.
  if (!/[\\/]@babel[\\/]core[\\/]/.test(from)) return false;
  throw Object.assign(new Error(`${file} is an ES module.`), { code: 'ERR_REQUIRE_ESM' });
}

let isHooked = false;

/** From now on, the registry hears of each of the user's modules that `require` loads for one of its owners. */
export function hookRequire(): void {
  if (isHooked || !isLoadedByNode) return;
  isHooked = true;
  const load = loader._load;
  loader._load = function (request, parent, ...rest) {
    const from = parent?.filename ?? undefined;
    const owner = userModules.ownerOf(from, (root) => !from || (!request.startsWith('.') && !isUsers(root, from)));
    if (!owner || isBuiltin(request)) return load.call(this, request, parent, ...rest);
    const isUsersRequest = userModules.has(from);
    if (isUsersRequest && OWN_NAMES.test(request)) return ownModule(request);

    const file = resolve(request, parent, owner, isUsersRequest);
    if (file && isUsers(owner.root, file)) {
      userModules.add(file, owner);
      // Without a parent, it is Node's own `import` that asks.
      if (from && !require.cache[file] && !suitsNode(file, from, owner)) return owner.runLeniently(file);
    }
    return load.call(this, isUsersRequest && file ? file : request, parent, ...rest);
  };
}
