// Node takes far longer to find, read and compile hundreds of small files than a few large ones. So scripts/pack.js
// joins the modules that every build needs into packs, and the command takes them from there. Each goes into Node's own
// cache under its own file's name, so it exists once, with the same `__dirname`, whichever way it is loaded.
/* eslint-disable @typescript-eslint/no-require-imports -- this is a loader */
import Module, { createRequire } from 'node:module';
import path from 'node:path';

type Body = (exports: unknown, require: unknown, module: Module, filename: string, dirname: string) => void;

const DIST = path.dirname(__dirname);

/** For each name by which a packed module is required: its file in dist/, and its pack. */
const INDEX = require('../packs/index.json') as Record<string, [file: string, pack: string] | undefined>;

const required = new Map<string, unknown>();

/** The `require` of the packed module `file`. */
function requireFor(file: string): unknown {
  const folder = path.posix.dirname(file);
  // A package is found alike from every folder of dist/.
  const load = (request: string): unknown =>
    request.startsWith('.') ? requirePacked(path.posix.join(folder, request)) : require(request);
  const resolve = (request: string, options?: { paths?: string[] }): string =>
    createRequire(path.join(DIST, file)).resolve(request, options);
  return Object.assign(load, { resolve, cache: require.cache, main: require.main });
}

function run(file: string, pack: string, filename: string): Module {
  const body = (require(`../packs/${pack}.js`) as Record<string, Body>)[file] as Body;
  const loaded = Object.assign(new Module(filename), { filename, paths: module.paths });
  require.cache[filename] = loaded;
  try {
    body.call(loaded.exports, loaded.exports, requireFor(file), loaded, filename, loaded.path);
  } catch (error) {
    delete require.cache[filename];
    throw error;
  }
  loaded.loaded = true;
  return loaded;
}

/** Requires a module by its path in dist/, such as `cli` or `base/errors`. One that is in no pack is left to Node. */
export function requirePacked(name: string): unknown {
  if (required.has(name)) return required.get(name);
  const [file, pack] = INDEX[name] ?? [];
  if (!file || !pack) return require(path.join(DIST, name));
  const filename = path.join(DIST, file);
  const { exports, loaded } = require.cache[filename] ?? run(file, pack, filename);
  if (loaded) required.set(name, exports);
  return exports;
}
