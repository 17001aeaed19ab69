// The objects and variables of a dry run. See dry-run.ts.

/** Each object that an expression may stand for. A primitive is none. */
export type Value = readonly Thing[];

export interface Call {
  self: Value;
  args: readonly Value[];
  /** What the arguments after `args` may be, as from a spread. */
  more: Value;
  /** Nothing uses the result, so the call is made for an effect. */
  isDiscarded: boolean;
  /** The callee is reached from a top-level name, and was not handed in, as a decorator is. */
  isByName: boolean;
}

export function union(...values: Value[]): Value {
  const filled = values.filter((value) => value.length > 0);
  return filled.length < 2 ? (filled[0] ?? []) : [...new Set(filled.flat())];
}

export const argumentAt = ({ args, more }: Call, index: number): Value => args[index] ?? more;

/** The birth of whatever was there before the bundle began to load. */
export const BEFORE_LOADING = -1;

export class Thing {
  readonly properties = new Map<string, Value>();
  /** What it holds under keys that the code does not spell out. */
  rest: Value = [];
  prototypes: Value = [];
  /** Its getters and setters, under keys such as `get size`. */
  readonly accessors = new Map<string, Value>();
  /** What stands for each property that it was not seen to get. */
  readonly standIns = new Map<string | undefined, Thing>();
  /** What happens when it is called. */
  run?: (call: Call) => Value;
  /** For a global: its path, such as `Object.assign`. */
  path?: string;

  constructor(
    /** The time at which it was made. */
    readonly born: number,
    /** What is inside an `unknown` thing was never seen. A `weak` collection is as old as the key that is used. */
    readonly kind: 'object' | 'collection' | 'weak' | 'unknown' = 'object',
  ) {}

  /** Itself and all that it inherits from. */
  get lineage(): Thing[] {
    const all = new Set<Thing>([this]);
    for (const one of all) for (const prototype of one.prototypes) all.add(prototype);
    return [...all];
  }

  add(key: string | undefined, value: Value): void {
    if (key === undefined) this.rest = union(this.rest, value);
    else this.properties.set(key, union(this.properties.get(key) ?? [], value));
  }
}

/** All that the things hold directly. */
export function contentsOf(value: Value): Value {
  return union(...value.map((one) => union(one.kind === 'unknown' ? [one] : [], one.rest, ...one.properties.values())));
}

export interface Variable {
  born: number;
  /** All that it has ever been given. */
  value: Value;
}

/** What a dry run knows of one chunk. */
export interface Source {
  code: string;
  /** By the offset of each call that ran: whether it changed only what it made itself. */
  verdicts: Map<number, boolean>;
}

/** A function's scope has `this`, `super` and `return` as variables too. */
export class Scope {
  readonly variables = new Map<string, Variable>();

  constructor(
    readonly source: Source,
    readonly parent?: Scope,
  ) {}

  /** The scope that declares a name. */
  owner(name: string): Scope | undefined {
    return this.variables.has(name) ? this : this.parent?.owner(name);
  }

  find(name: string): Variable | undefined {
    return this.owner(name)?.variables.get(name);
  }

  child(): Scope {
    return new Scope(this.source, this);
  }
}
