import { setImmediate } from 'node:timers/promises';
import { userModules } from '../../base/load/registry';
import { cacheFor, restore } from '../build';
import type { Dependencies } from '../inputs';
import { Session } from '../build/session';
import type { BuildResult } from '../../base/outputs';
import type { RunSettings } from '../build/types';
import { messageOf } from '../../base/errors';
import type { InlineOptions, Options } from '../../stages/project/options';
import { toList } from '../../stages/project/options/specs/spec';
import { relativeTo } from '../../base/paths';
import { loadProjects, projectRoot, type Projects } from '../../stages/project';
import { withBuildLock } from '../../stages/write/lock';
import { ChangeTracker, type Changes } from './changes';
import { WatchHooks } from '../hooks';
import type { WatchEvent } from './types';
import { readWatchFiles } from './watch-files';

/** Long enough for the several events of one save. */
const DEBOUNCE_MS = 4;
/** A file that is gone or empty is most often in the middle of a save. */
const SETTLE_MS = 60;
/** So that production files do land while saves never stop. */
const MOST_SUPERSEDED = 3;

const isError = (outcome: BuildResult | Error): outcome is Error => outcome instanceof Error;

/** Runs one build at a time, each as soon as there is a change that the last one has not seen. */
export class WatchLoop {
  readonly #inline: InlineOptions;
  readonly #emit: (event: WatchEvent) => void;
  readonly #root: string;
  readonly #session = new Session(true);
  readonly #tracker: ChangeTracker;
  readonly #hooks: WatchHooks;
  readonly #closing = new AbortController();
  #closed?: Promise<void>;
  #projects?: Projects;
  /** Those of the last config that loaded, whose hooks still hold while it is broken. */
  #options: Options[];
  #configInputs: string[] = [];
  /** What the last build read, whether it ran or came from the cache. */
  #read?: Dependencies;
  #building?: Promise<void>;
  #stop?: AbortController;
  /** Once its development files are out, a build gives way to a newer save. */
  #mayGiveWay = false;
  #superseded = 0;
  #timer?: NodeJS.Timeout;

  constructor(inline: InlineOptions, emit: (event: WatchEvent) => void) {
    this.#root = projectRoot(inline.cwd);
    this.#inline = { ...inline, cwd: this.#root };
    this.#options = [inline];
    this.#emit = (event) => void (this.#closing.signal.aborted || emit(event));
    this.#hooks = new WatchHooks(this.#root, (error) => this.#emit({ type: 'hookFailure', error }));
    this.#tracker = new ChangeTracker(this.#root, () => this.#schedule(DEBOUNCE_MS));
    userModules.isWatched = true;
    // The caller has its watcher by the time of the first event.
    this.#start(setImmediate({ reasons: [], reconfigure: true }));
  }

  /** The options in force, once the config has loaded. */
  get options(): Options {
    return this.#options[0] ?? {};
  }

  close(): Promise<void> {
    this.#closed ??= (async () => {
      this.#closing.abort();
      this.#stop?.abort();
      clearTimeout(this.#timer);
      this.#tracker.close();
      // The first cuts short the build under way, and the second stops what that started meanwhile.
      this.#session.close();
      await Promise.all([this.#building, this.#hooks.close()]);
      this.#session.close();
    })();
    return this.#closed;
  }

  /** Kills the hooks' processes at once instead of letting them end. */
  hurry(): void {
    this.#hooks.hurry();
  }

  get #allConfigInputs(): string[] {
    return [...this.#configInputs, ...this.#session.modules];
  }

  #schedule(delay: number, settled = false): void {
    if (this.#closing.signal.aborted) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (this.#building) return this.#giveWay();
      if (!settled && this.#tracker.isUnsettled()) return this.#schedule(SETTLE_MS, true);
      const changes = this.#tracker.take(this.#allConfigInputs);
      if (changes) this.#start(changes);
    }, delay);
  }

  #giveWay(): void {
    if (this.#mayGiveWay && this.#tracker.hasEdit()) this.#stop?.abort();
  }

  #start(changes: Changes | Promise<Changes>): void {
    this.#building = Promise.resolve(changes)
      .then((known) => this.#build(known))
      .finally(() => {
        this.#building = undefined;
        this.#schedule(0);
      });
  }

  async #build(changes: Changes): Promise<void> {
    if (this.#closing.signal.aborted) return;
    const stop = (this.#stop = new AbortController());
    let outcome: BuildResult | Error;
    try {
      outcome = await this.#run(changes, stop.signal);
    } catch (thrown) {
      outcome = thrown instanceof Error ? thrown : new Error(messageOf(thrown), { cause: thrown });
    }
    this.#mayGiveWay = false;
    if (this.#closing.signal.aborted) return;

    const wasSuperseded = isError(outcome) && stop.signal.aborted;
    this.#superseded = wasSuperseded ? this.#superseded + 1 : 0;
    const watchFiles = await readWatchFiles(
      this.#root,
      this.#options.flatMap((options) => toList(options.watchFiles)),
    );
    if (this.#closing.signal.aborted) return;
    this.#tracker.built({
      build: this.#projects && this.#read && { projects: this.#projects, read: this.#read },
      configInputs: this.#allConfigInputs,
      watchFiles,
      outcome: wasSuperseded ? 'superseded' : isError(outcome) ? 'failure' : 'success',
    });
    if (wasSuperseded) return;
    if (isError(outcome)) {
      this.#emit({ type: 'failure', error: outcome });
      this.#hooks.failed(this.#options, outcome);
    } else {
      this.#emit({ type: 'success', result: outcome });
      this.#hooks.succeeded(this.#options, outcome);
    }
  }

  async #run({ reasons, edited, reconfigure }: Changes, signal: AbortSignal): Promise<BuildResult> {
    const startedAt = Date.now();
    const isKept = !reconfigure && this.#projects !== undefined;
    const announce = (): void =>
      this.#emit({ type: 'start', changed: reasons.map((file) => relativeTo(this.#root, file)).sort() });
    // The config says how a start is shown, so it loads first.
    const projects = await this.#load(isKept).finally(announce);
    signal.throwIfAborted();
    const { start } = this.#tracker;
    const settings: RunSettings = {
      start,
      cache: cacheFor(projects, start),
      changed: isKept ? edited : undefined,
      signal,
      onWrite: (files) => this.#tracker.wrote(files),
      onEarlyWrite: () => {
        this.#emit({ type: 'development', duration: Date.now() - startedAt });
        this.#mayGiveWay = this.#superseded < MOST_SUPERSEDED;
        this.#giveWay();
      },
    };
    return withBuildLock(this.#root, () => this.#restoreOrRun(projects, settings), {
      signal,
      onWait: () => this.#emit({ type: 'waiting' }),
    });
  }

  /** Only the first build may come from the cache: later, the running compiler would miss what had changed. */
  async #restoreOrRun(projects: Projects, settings: RunSettings): Promise<BuildResult> {
    const restored = this.#read ? undefined : await restore(projects, settings);
    try {
      if (restored) settings.onEarlyWrite?.();
      return restored?.result ?? (await this.#session.run(projects, settings));
    } finally {
      this.#read = restored?.read ?? this.#session.inputs;
    }
  }

  async #load(isKept: boolean): Promise<Projects> {
    if (isKept && this.#projects) return this.#projects;
    this.#projects = undefined;
    this.#configInputs = [];
    this.#projects = await loadProjects(this.#inline, this.#configInputs);
    this.#options = this.#projects.map((project) => project.options);
    return this.#projects;
  }
}
