interface Kept {
  input: string;
  value: unknown;
}

/** Results of pure work, kept from one build to the next. What a whole build did not use is dropped. */
export class Memo {
  #previous = new Map<string, Kept>();
  #current = new Map<string, Kept>();

  get<T>(key: string, input: string, make: () => T): T {
    const current = this.#current.get(key);
    if (current?.input === input) return current.value as T;
    const known = current ?? this.#previous.get(key);
    const kept = known?.input === input ? known : { input, value: make() };
    this.#current.set(key, kept);
    this.#previous.delete(key);
    if (kept !== known && kept.value instanceof Promise) kept.value.catch(() => this.#current.delete(key));
    return kept.value as T;
  }

  /** Call it after a build that ran to its end. One that failed may have stopped short of what is still needed. */
  dropUnused(): void {
    this.#previous = this.#current;
    this.#current = new Map();
  }
}
