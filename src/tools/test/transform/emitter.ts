import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Emitted } from '../../../stages/compile/types';
import { digest } from '../settings/digest';
import type { CompileSetup } from '../settings/setup';
import { writeWhole } from '../../../base/write-whole';
import { Moment, type Observations } from './observations';
import { ProgramMaker, type Program } from './program';

/** The program that a file was emitted from: where its observations are stored, and their digest. */
interface Origin {
  name: string;
  id: string;
}

/** What is known while one test file runs. */
interface Round {
  moment: Moment;
  holds: Map<string, boolean>;
  emitted: Map<string, Emitted>;
}

/**
 * Compiles TypeScript files one at a time. A file's JavaScript depends on other files, so each stored result names
 * all that its program read or looked for, and serves only while none of that has changed.
 */
export class Emitter {
  readonly #rounds = new WeakMap<object, Round>();
  #maker?: ProgramMaker;
  #current?: { program: Program; origin: Origin };

  constructor(
    private readonly root: string,
    private readonly setup: CompileSetup,
    /** Undefined stores nothing. */
    private readonly folder: string | undefined,
  ) {}

  /** The disk is looked at afresh for each new `token`. */
  emit(file: string, token: object): Emitted {
    const round = this.#rounds.get(token) ?? { moment: new Moment(), holds: new Map(), emitted: new Map() };
    this.#rounds.set(token, round);
    const emitted = round.emitted.get(file) ?? this.#recall(file, round) ?? this.#compile(file, round);
    round.emitted.set(file, emitted);
    return emitted;
  }

  #holds({ name, id }: Origin, round: Round, known?: Observations): boolean {
    if (!round.holds.has(id)) {
      const observations = known ?? this.#read<Observations>(name);
      if (!observations || (!known && digest(observations) !== id)) return false;
      round.holds.set(id, round.moment.agreesWith(observations));
    }
    return round.holds.get(id) ?? false;
  }

  #recall(file: string, round: Round): Emitted | undefined {
    const stored = this.#read<{ origin: Origin; emitted: Emitted }>(digest(file));
    return stored && this.#holds(stored.origin, round) ? stored.emitted : undefined;
  }

  #compile(file: string, round: Round): Emitted {
    let current = this.#current;
    if (!current?.program.has(file) || !this.#holds(current.origin, round, current.program.observations)) {
      const program = (this.#maker ??= new ProgramMaker(this.root, this.setup)).make(file, round.moment);
      const origin = { name: digest('program', file), id: digest(program.observations) };
      this.#write(origin.name, program.observations);
      this.#current = current = { program, origin };
    }
    const emitted = current.program.emit(file);
    this.#write(digest(file), { origin: current.origin, emitted });
    return emitted;
  }

  #read<T>(name: string): T | undefined {
    try {
      return this.folder === undefined
        ? undefined
        : (JSON.parse(readFileSync(path.join(this.folder, name), 'utf8')) as T);
    } catch {
      return undefined;
    }
  }

  #write(name: string, value: unknown): void {
    try {
      if (this.folder !== undefined) writeWhole(path.join(this.folder, name), JSON.stringify(value));
    } catch {
      // The file is compiled again next time.
    }
  }
}
