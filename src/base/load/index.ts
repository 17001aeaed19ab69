import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { UserError, codeOf, messageOf } from '../errors';
import { relativeTo } from '../paths';
import { fitsNode, formatOf } from './fits-node';
import { ModuleGraph } from './graph';
import { isUsers } from './locate';
import { userModules, type Owner } from './registry';
import { hookRequire, isLoadedByNode } from './require-hook';

export interface LoadedModule {
  /** The default export, or `module.exports`. */
  value: unknown;
  /** The file, and the user's files that it imports. */
  files: string[];
}

/** Gains each file that a module depends on, and each path that was tried for one. */
type InputList = Pick<string[], 'push'>;

/** How Node says that it cannot find or link a module. Our own loader accepts more. */
const REFUSALS = /^ERR_(MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT|UNKNOWN_FILE_EXTENSION|IMPORT_A|REQUIRE_ESM)/;

/** Our compiler turns a written `import()` into `require`. */
const nativeImport = new Function('url', 'return import(url)') as (url: string) => Promise<object>;

function createOwner(root: string, inputs: InputList): Owner & { files: Set<string>; graph: ModuleGraph } {
  const [files, noted] = [new Set<string>(), new Set<string>()];
  const onTried = (file: string): void => {
    if (!noted.has(file)) inputs.push(file);
    noted.add(file);
  };
  const onFile = (file: string): void => (files.add(file), onTried(file));
  const owner: Owner = { root, onFile, onTried, runLeniently: (file) => graph.require(file) };
  const graph = new ModuleGraph(owner);
  hookRequire();
  return { ...owner, files, graph };
}

/** The innermost line of the user's own that the error passed through, as `file:line`. */
function placeOf(error: unknown, root: string, files: readonly string[]): string | undefined {
  for (const frame of (error instanceof Error ? (error.stack ?? '') : '').split('\n')) {
    for (const file of files) {
      const after = frame.split(pathToFileURL(file).href)[1] ?? frame.split(file)[1];
      const line = /^(?:\?[^:]*)?:(\d+)/.exec(after ?? '')?.[1];
      if (line) return `${relativeTo(root, file)}:${line}`;
    }
  }
  return undefined;
}

/** When CommonJS throws under an `import`, Node 20 also reports the error as unhandled, which would end the process. */
async function absorbEcho(error: unknown): Promise<void> {
  const listener = (reason: unknown): void => {
    if (reason !== error && process.listenerCount('unhandledRejection') === 1) throw reason;
  };
  process.on('unhandledRejection', listener);
  await setImmediate();
  process.off('unhandledRejection', listener);
}

/** Node runs whatever it can, so that a module means what it means to Node. */
async function run(file: string, owner: ReturnType<typeof createOwner>): Promise<unknown> {
  if (!isLoadedByNode || !fitsNode(file, owner)) return owner.graph.import(file);
  if (formatOf(file) !== 'module') return createRequire(__filename)(file);
  const isRenewed = userModules.hookImports() && isUsers(owner.root, file);
  try {
    return {
      ...(await nativeImport(pathToFileURL(file).href + (isRenewed ? `?tsx-pack=${userModules.generation}` : ''))),
    };
  } catch (error) {
    await absorbEcho(error);
    if (error instanceof SyntaxError || REFUSALS.test(codeOf(error) ?? '')) return await owner.graph.import(file);
    throw error;
  } finally {
    userModules.catchUp();
  }
}

/**
 * Runs a user's JavaScript or TypeScript file, ESM or CommonJS, afresh.
 * `inputs` gains each file as it is read: also when this throws, and when a function of the module imports one later.
 */
export async function loadModule(root: string, file: string, inputs: InputList = []): Promise<LoadedModule> {
  userModules.forget();
  const owner = createOwner(root, inputs);
  owner.onTried(file);
  try {
    const loaded = (await run(realpathSync(file), owner)) as { default?: unknown } | undefined;
    return { value: loaded?.default ?? loaded, files: [...owner.files] };
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const isMissing = codeOf(cause)?.endsWith('MODULE_NOT_FOUND');
    throw new UserError(
      placeOf(cause, root, [...owner.files]) ?? relativeTo(root, file),
      `failed to load: ${messageOf(cause).split('\nRequire stack:')[0]}`,
      isMissing ? 'Install the package, or mend the path.' : 'Mend the file.',
      { cause },
    );
  }
}

/** Until the returned function is called, `inputs` gains each of the user's modules that a tool such as Babel loads. */
export function followModules(root: string, inputs: InputList): () => void {
  if (isLoadedByNode) userModules.hookImports();
  return userModules.follow(createOwner(root, inputs));
}
