import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';

/** Whoever had a user's module run, and wants to hear of all that it loads. */
export interface Owner {
  root: string;
  onFile(file: string): void;
  onTried(file: string): void;
  /** Runs a file that Node cannot run, or cannot run again. */
  runLeniently(file: string): unknown;
}

/** What the import hooks, which run in a thread of their own, are told. */
export interface HookState {
  generation: number;
  /** The projects whose builds are running the user's code through other tools. */
  following: string[];
  /** The user's modules, each with its project. */
  modules: [file: string, root: string][];
}

/** What they report: the module `from` imports `file`, or has tried it. */
export interface HookReport {
  from: string;
  file: string;
  isModule: boolean;
}

/** Node's loaders are shared by the whole process, and so is this list of the user's modules in them. */
class Registry {
  /** Grows each time that modules are forgotten. */
  generation = 0;
  /** Set by a watcher, which has to hear of every import from the first. */
  isWatched = false;
  /** An earlier generation's modules stay listed, since their functions may go on loading others. */
  readonly #owners = new Map<string, Owner>();
  readonly #loaded = new Set<string>();
  readonly #followers = new Set<Owner>();
  /** What tools have loaded and tried in this generation. Builds that run at once share it, as they share the tools. */
  readonly #ofTools = new Set<string>();
  #hooks?: { port: MessagePort; receive(): HookReport | undefined };

  /** The owner of the module `from`. Another tool's module has one only while a build follows the tools. */
  ownerOf(from: string | undefined, isTool: (root: string) => boolean): Owner | undefined {
    this.catchUp();
    return this.#ownerOf(from, isTool);
  }

  #ownerOf(from: string | undefined, isTool: (root: string) => boolean): Owner | undefined {
    const own = from === undefined ? undefined : this.#owners.get(from);
    const follower = own ? undefined : [...this.#followers].find(({ root }) => isTool(root));
    if (!follower) return own;
    const tell = (file: string): void => {
      this.#ofTools.add(file);
      for (const one of this.#followers) one.onTried(file);
    };
    return { ...follower, onFile: tell, onTried: tell };
  }

  has(file: string | undefined): boolean {
    return file !== undefined && this.#owners.has(file);
  }

  add(file: string, owner: Owner): void {
    this.expect(file, owner);
    owner.onFile(file);
  }

  /** For a module that may be loaded later. Its owner does not depend on it yet. */
  expect(file: string, owner: Owner): void {
    if (!this.#loaded.has(file)) this.#owners.set(file, owner);
    this.#loaded.add(file);
    this.#tell([[file, owner.root]]);
  }

  /** Until the returned function is called, `owner` hears of the user's modules that other tools load. */
  follow(owner: Owner): () => void {
    this.#followers.add(owner);
    for (const file of this.#ofTools) owner.onTried(file);
    this.#tell();
    return () => {
      this.catchUp();
      this.#followers.delete(owner);
      this.#tell();
    };
  }

  /** Makes Node run each of the user's modules again when it is next asked for. Installed packages stay. */
  forget(): void {
    this.catchUp();
    if (this.#loaded.size === 0) return;
    // One that another load is still waiting for has to stay, and goes the next time.
    for (const file of this.#owners.keys()) if (require.cache[file]?.loaded) delete require.cache[file];
    this.#loaded.clear();
    this.#ofTools.clear();
    this.generation++;
    this.#tell();
  }

  /**
   * Node cannot forget an ES module, so hooks give each a new address in each generation. They cost a thread, which a
   * single build does without. Returns whether they are on.
   */
  hookImports(): boolean {
    if (this.#hooks || (this.generation === 0 && !this.isWatched)) return this.#hooks !== undefined;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- a single build never loads it
    const threads = require('node:worker_threads') as typeof import('node:worker_threads');
    const { port1: port, port2: theirs } = new threads.MessageChannel();
    Module.register(pathToFileURL(path.join(__dirname, 'import-hooks.js')), { data: theirs, transferList: [theirs] });
    port.on('message', (report: HookReport) => this.#hear(report)).unref();
    this.#hooks = { port, receive: () => threads.receiveMessageOnPort(port)?.message as HookReport | undefined };
    this.#tell([...this.#owners].flatMap(([file, { root }]) => (require.cache[file] ? [[file, root]] : [])));
    return true;
  }

  /** Takes in what the hooks have reported so far. */
  catchUp(): void {
    for (let report = this.#hooks?.receive(); report; report = this.#hooks?.receive()) this.#hear(report);
  }

  #hear({ from, file, isModule }: HookReport): void {
    const owner = this.#ownerOf(from, () => true);
    if (owner && isModule) this.add(file, owner);
    else owner?.onTried(file);
  }

  #tell(modules: HookState['modules'] = []): void {
    const following = [...this.#followers].map(({ root }) => root);
    this.#hooks?.port.postMessage({ generation: this.generation, following, modules } satisfies HookState);
  }
}

export const userModules = new Registry();
