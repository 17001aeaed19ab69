import type { Warning } from '../../base/errors';
import type { InputRecord } from '../../base/input-record';
import type { BuildContext } from '../../stages/bundle/job/context';
import { Inputs } from '../inputs';
import { stillHolds } from '../inputs/differences';
import { takeSnapshot, type Snapshot, type Start } from '../inputs/snapshot';

/** One piece of a build's work, with all that it has done so far. */
interface Piece {
  input: string;
  value: Promise<unknown>;
  read: Inputs;
  warnings: Warning[];
  /** Set once the piece has succeeded. */
  snapshot?: Snapshot;
}

/** What the builds of one load of the config share: the user's modules, and the pieces of work that still hold. */
export class KeptWork {
  /** The user's modules that builds have loaded. A change to any of them loads the config again, and so ends this. */
  readonly modules = new Set<string>();
  readonly #moduleList = { push: (file: string): number => this.modules.add(file).size };
  readonly #loaded = new Map<string, Promise<unknown>>();
  #previous = new Map<string, Piece>();
  #current = new Map<string, Piece>();
  #start: Start = { time: 0 };
  #stopFollowing?: () => void;

  /** Without `isWatching`, no other build follows, and nothing needs to be kept for one. */
  constructor(
    private readonly root: string,
    private readonly isWatching: boolean,
  ) {}

  beginBuild(start: Start): void {
    this.#start = start;
    this.#previous = new Map([...this.#previous, ...this.#current]);
    this.#current = new Map();
  }

  /** A build that failed may have stopped short of pieces that are still needed. */
  endBuild(succeeded: boolean): void {
    this.#stopFollowing?.();
    this.#stopFollowing = undefined;
    if (succeeded) this.#previous.clear();
  }

  /** How a build, or a piece of it, notes its inputs. `outer` gives the rest of its context. */
  recordInto(inputs: Inputs, outer: () => BuildContext): InputRecord<BuildContext> {
    const untracked = (): void => {
      inputs.tracked = false;
      this.#followModules();
    };
    return {
      addInput: (file) => inputs.addFile(file),
      addFolder: (folder) => inputs.addFolder(folder),
      exists: (file) => inputs.exists(file),
      untracked,
      load: (file) => (untracked(), this.#load(file)),
      reuse: async <T>(key: string, input: string, make: (context: BuildContext) => Promise<T>): Promise<T> => {
        const context = outer();
        const piece = this.#piece(`${context.project.profile}\0${key}`, input, context, make);
        try {
          return (await piece.value) as T;
        } finally {
          inputs.add(piece.read);
          if (!piece.read.tracked) untracked();
          for (const warning of piece.warnings) context.warn(warning);
        }
      },
    };
  }

  #piece(key: string, input: string, outer: BuildContext, make: (context: BuildContext) => Promise<unknown>): Piece {
    const begun = this.#current.get(key);
    if (begun?.input === input) return begun;
    const kept = this.#previous.get(key);
    const holds = kept?.input === input && kept.snapshot !== undefined && stillHolds(kept.snapshot);
    const piece = holds ? kept : this.#run(input, outer, make);
    this.#current.set(key, piece);
    return piece;
  }

  #run(input: string, outer: BuildContext, make: (context: BuildContext) => Promise<unknown>): Piece {
    const [read, warnings, start] = [new Inputs(), [] as Warning[], this.#start];
    const record = this.recordInto(read, () => context);
    const context: BuildContext = { ...outer, ...record, warn: (warning) => void warnings.push(warning) };
    const value = make(context).then((made) => {
      if (this.isWatching) piece.snapshot = takeSnapshot(read, start);
      return made;
    });
    const piece: Piece = { input, value, read, warnings };
    return piece;
  }

  #followModules(): void {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it has to act before the user's code runs
    const { followModules } = require('../../base/load') as typeof import('../../base/load');
    this.#stopFollowing ??= followModules(this.root, this.#moduleList);
  }

  #load(file: string): Promise<unknown> {
    const run = async (): Promise<unknown> => {
      const { loadModule } = await import('../../base/load');
      return (await loadModule(this.root, file, this.#moduleList)).value;
    };
    const value = this.#loaded.get(file) ?? run();
    this.#loaded.set(file, value);
    value.catch(() => this.#loaded.delete(file));
    return value;
  }
}
