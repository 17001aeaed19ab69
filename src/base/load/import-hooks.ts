import { realpathSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { isFile } from '../paths';
import { isUsers, pathOf, resolveAfresh } from './locate';
import type { HookReport, HookState } from './registry';

// Node runs these hooks in a thread of their own. They report what the user's modules import, and put the generation
// into each one's address, so that Node takes it for a new module.

const GENERATION = /[?&]tsx-pack=(\d+)/;

let port: MessagePort;
let state: HookState = { generation: 0, following: [], modules: [] };
const roots = new Map<string, string>();

export function initialize(given: MessagePort): void {
  port = given;
}

function catchUp(): void {
  for (let got = receiveMessageOnPort(port); got; got = receiveMessageOnPort(port)) {
    state = got.message as HookState;
    for (const [file, root] of state.modules) roots.set(file, root);
  }
}

/** Node remembers where links led, so it is given the real path. */
function pinned(specifier: string, parentUrl: string, onTried: (file: string) => void): string {
  const from = fileURLToPath(parentUrl);
  if (pathOf(from, specifier) === undefined) {
    const file = resolveAfresh('import', from, specifier, onTried);
    return file ? pathToFileURL(file).href : specifier;
  }
  const url = new URL(specifier, parentUrl);
  const file = fileURLToPath(url);
  onTried(file);
  return isFile(file) ? pathToFileURL(realpathSync(file)).href + url.search + url.hash : specifier;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  catchUp();
  const { parentURL = '' } = context;
  if (!parentURL.startsWith('file:')) return next(specifier, context);
  const from = fileURLToPath(parentURL);
  const report = (file: string, isModule = false): void =>
    port.postMessage({ from, file, isModule } satisfies HookReport);
  const ownRoot = roots.get(from);
  const resolved = await next(ownRoot ? pinned(specifier, parentURL, report) : specifier, context);
  if (!resolved.url.startsWith('file:') || GENERATION.test(resolved.url)) return resolved;

  const file = fileURLToPath(resolved.url);
  const candidates = ownRoot ? [ownRoot] : state.following.filter((root) => !isUsers(root, from));
  const root = candidates.find((one) => isUsers(one, file));
  if (!root) return resolved;
  roots.set(file, root);
  report(file, true);
  const url = new URL(resolved.url);
  url.search += `${url.search && '&'}tsx-pack=${GENERATION.exec(parentURL)?.[1] ?? state.generation}`;
  return { ...resolved, url: url.href };
};

/** A module does not see the generation in its own address or in those of others. */
const HIDE_GENERATION =
  `{ const hide = (url) => url.replace(${String(GENERATION)}, ''), { url, resolve } = import.meta;` +
  ` Object.assign(import.meta, { url: hide(url), resolve: (...args) => hide(resolve(...args)) }); }`;

export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  if (!GENERATION.test(url) || loaded.format !== 'module' || !loaded.source) return loaded;
  const text =
    typeof loaded.source === 'string' ? loaded.source : new TextDecoder().decode(loaded.source as Uint8Array);
  // On the first line, so that the lines of errors stay right.
  return { ...loaded, source: HIDE_GENERATION + text.replace(/^#!/, '//') };
};
