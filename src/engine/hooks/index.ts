import type { BuildResult } from '../../base/outputs';
import type { Options } from '../../stages/project/options';
import type { BuildHook } from '../../stages/project/options/specs/watch';
import type { Project } from '../../stages/project';
import { startHook, type RunningHook } from './run-hook';

/** Profiles that inherit one hook run it once. */
function distinct<Outcome>(hooks: readonly (BuildHook<Outcome> | undefined)[]): BuildHook<Outcome>[] {
  return [...new Set(hooks)].flatMap((hook) => hook || []);
}

/** Runs `onSuccess` after a single build, to its end. Throws if it fails. */
export async function runOnSuccess(projects: readonly Project[], result: BuildResult): Promise<void> {
  for (const hook of distinct(projects.map(({ options }) => options.onSuccess))) {
    await startHook('onSuccess', hook, result, { root: result.root, background: false }).done;
  }
}

/** A watcher's hooks. They run beside the builds, and each starts only when the one before it is gone. */
export class WatchHooks {
  /** `onFirstSuccess`, which stays until the end. Undefined until a build succeeds. */
  #lasting?: RunningHook[];
  #current: RunningHook[] = [];
  #queue = Promise.resolve();
  #turn = 0;
  readonly #hurry = new AbortController();

  constructor(
    private readonly root: string,
    private readonly onError: (error: Error) => void,
  ) {}

  succeeded(profiles: readonly Options[], result: BuildResult): void {
    this.#lasting ??= this.#start('onFirstSuccess', distinct(profiles.map((one) => one.onFirstSuccess)), result);
    this.#replace('onSuccess', distinct(profiles.map((one) => one.onSuccess)), result);
  }

  failed(profiles: readonly Options[], error: Error): void {
    this.#replace('onFailure', distinct(profiles.map((one) => one.onFailure)), error);
  }

  /** From now on, what is stopped gets no time to end by itself. */
  hurry(): void {
    this.#hurry.abort();
  }

  async close(): Promise<void> {
    this.#turn++;
    await Promise.all([this.#stop(this.#lasting ?? []), this.#queue.then(() => this.#stop(this.#current))]);
  }

  #replace<Outcome>(name: string, hooks: BuildHook<Outcome>[], outcome: Outcome): void {
    if (hooks.length === 0) return;
    const turn = ++this.#turn;
    this.#queue = this.#queue.then(async () => {
      await this.#stop(this.#current.splice(0));
      if (turn === this.#turn) this.#current = this.#start(name, hooks, outcome);
    });
  }

  #start<Outcome>(name: string, hooks: BuildHook<Outcome>[], outcome: Outcome): RunningHook[] {
    return hooks.flatMap((hook) => {
      try {
        const running = startHook(name, hook, outcome, { root: this.root, background: true });
        running.done.catch(this.onError);
        return running;
      } catch (error) {
        this.onError(error as Error);
        return [];
      }
    });
  }

  async #stop(hooks: readonly RunningHook[]): Promise<void> {
    await Promise.all(hooks.map((hook) => hook.stop(this.#hurry.signal)));
  }
}
