import {
  BUILT_IN,
  CHANGES_ARGUMENT,
  CHANGES_OBJECT,
  GIVES_PART,
  ONLY_READS,
  STARTS_SOMETHING,
  TAKES_CALLBACK,
} from '../effects/built-ins';
import { Budget } from './budget';
import { BEFORE_LOADING, Thing, argumentAt, contentsOf, union, type Call, type Value, type Variable } from './things';

const FUNCTION_METHOD = /^(call|apply|bind)$/;

export function plainCall(self: Value, args: readonly Value[] = [], more: Value = []): Call {
  return { self, args, more, isDiscarded: false, isByName: false };
}

/** The state of a dry run, and what the language, the host and other packages do in it. */
export class World {
  readonly budget = new Budget();
  /** It moves on at each call, so that `born` tells what a call made from what it found. */
  time = 0;
  /** Each object and variable that has been changed, in order. */
  readonly changes: (Thing | Variable)[] = [];
  /** The bundle's own functions that are running. */
  readonly running: Thing[] = [];
  /** Anything at all. */
  readonly unknown = this.#outsider(() => this.doAnything());
  /** What another package exports or returns. As the plugin does, we trust a call whose value is used. */
  readonly imported: Thing = this.#outsider((call) =>
    call.isDiscarded || !call.isByName ? this.doAnything() : [this.imported],
  );
  readonly #globals = new Map<string, Thing>();
  readonly #primitive = new Thing(Infinity);

  make(kind?: Thing['kind'], rest: Value = []): Thing {
    return Object.assign(new Thing(this.time, kind), { rest });
  }

  doAnything(): Value {
    this.changes.push(this.unknown);
    return [this.unknown];
  }

  global(path: string): Thing {
    const thing = this.#globals.get(path) ?? this.#outsider((call) => this.#callGlobal(path, call));
    this.#globals.set(path, Object.assign(thing, { path }));
    return thing;
  }

  call(callee: Value, call: Call): Value {
    return this.#each(callee, (one) => one.run?.(call) ?? []);
  }

  read(value: Value, key: string | undefined): Value {
    return this.#each(value, (one) => this.#read(one, key));
  }

  /** As `read`, for a property that is about to be called, which a primitive has too. */
  method(value: Value, key: string | undefined): Value {
    return this.read(value.length > 0 ? value : [this.#primitive], key);
  }

  write(target: Value, key: string | undefined, value: Value): void {
    for (const thing of target) {
      this.budget.spend(1 + value.length + thing.rest.length);
      this.changes.push(thing);
      for (const { accessors } of thing.lineage)
        this.call(accessors.get(`set ${key}`) ?? [], plainCall([thing], [value]));
      if (thing.born !== BEFORE_LOADING) thing.add(key, value);
    }
  }

  #each(value: Value, find: (thing: Thing) => Value): Value {
    const results = value.map((one) => {
      const result = find(one);
      this.budget.spend(1 + result.length);
      return result;
    });
    return union(...results);
  }

  #outsider(run: Thing['run']): Thing {
    return Object.assign(new Thing(BEFORE_LOADING, 'unknown'), { run });
  }

  #read(thing: Thing, key: string | undefined): Value {
    if (thing.path === 'Reflect' && key) return [this.global(`Reflect.${key}`)];
    if (thing.born === BEFORE_LOADING && !FUNCTION_METHOD.test(key ?? '')) {
      if (key === undefined || CHANGES_OBJECT.test(key) || STARTS_SOMETHING.test(key)) return [this.unknown];
      return [thing.path === undefined ? thing : this.global(`${thing.path}.${key}`)];
    }
    // Every function has its own, whatever it inherits or copies from a parent class.
    if (key === 'prototype' && thing.properties.has(key)) return thing.properties.get(key) ?? [];
    const { lineage } = thing;
    if (key === undefined)
      return union(contentsOf(lineage), thing.kind === 'object' ? [this.#standIn(thing, key)] : []);
    const got = lineage.map(({ accessors }) => this.call(accessors.get(`get ${key}`) ?? [], plainCall([thing])));
    const named = lineage.flatMap(({ properties }) => (properties.has(key) ? [properties.get(key) ?? []] : []));
    const rest = thing.kind === 'object' || /^\d/.test(key) ? lineage.map((one) => one.rest) : [];
    const isInherited = lineage.some(({ born }) => born === BEFORE_LOADING) && thing.born !== BEFORE_LOADING;
    const missing = named.length > 0 ? [] : [isInherited ? this.unknown : this.#standIn(thing, key)];
    return union(...got, ...named, ...rest, missing);
  }

  #standIn(owner: Thing, key: string | undefined): Thing {
    const standIn = owner.standIns.get(key) ?? new Thing(owner.born, 'unknown');
    standIn.run ??= (call) => this.#callMethod(key ?? '', call);
    owner.standIns.set(key, standIn);
    return standIn;
  }

  /** A method that the bundle does not define is taken for the language's own of that name. */
  #callMethod(name: string, call: Call): Value {
    const { self, args, more } = call;
    const first = argumentAt(call, 0);
    if (name === 'call') return this.call(self, { ...call, self: first, args: args.slice(1) });
    if (name === 'apply')
      return this.call(self, { ...call, self: first, args: [], more: contentsOf(argumentAt(call, 1)) });
    if (name === 'bind') {
      const run = (later: Call): Value =>
        this.call(self, { ...later, self: first, args: [...args.slice(1), ...later.args] });
      return [Object.assign(this.make(), { run })];
    }
    const isChange = CHANGES_OBJECT.test(name);
    if (!isChange && !GIVES_PART.test(name) && !ONLY_READS.test(name)) return this.doAnything();
    const held = contentsOf(self);
    const given = union(...args, more);
    this.budget.spend(held.length + given.length);
    if (isChange) {
      for (const thing of self) {
        this.changes.push(...(thing.kind === 'weak' ? first : [thing]));
        if (thing.born !== BEFORE_LOADING) thing.add(undefined, given);
      }
    }
    const parts = TAKES_CALLBACK.test(name) ? this.#callBack(call, held) : union(held, given, contentsOf(given));
    if (GIVES_PART.test(name)) return name.startsWith('reduce') ? parts : held;
    return isChange && name !== 'splice' ? union(self, name === 'next' ? held : []) : [this.make('collection', parts)];
  }

  /** Runs each function among the arguments on `items` and the other arguments. Gives all that the result may hold. */
  #callBack({ self, args, more }: Call, items: Value): Value {
    const given = union(...args, more);
    const callbacks = given.filter(({ run }) => run);
    const others = union(
      items,
      given.filter(({ run }) => !run),
    );
    const results = this.call(callbacks, plainCall(others, [others, others], self));
    return union(others, results, contentsOf(results));
  }

  #callGlobal(path: string, call: Call): Value {
    const [root = '', ...members] = path.split('.');
    if (members[0] === 'prototype' && members[1] && BUILT_IN.test(root)) return this.#callMethod(members[1], call);
    if (!BUILT_IN.test(root)) {
      // What the host offers is trusted only where the plugin sees it for itself: in a top-level value.
      const isTrusted = this.running.length === 0 && !call.isDiscarded && !STARTS_SOMETHING.test(root);
      return isTrusted ? [this.imported] : this.doAnything();
    }
    const first = argumentAt(call, 0);
    const given = union(...call.args, call.more);
    if (CHANGES_ARGUMENT.test(path)) {
      const others = union(...call.args.slice(1), call.more);
      this.write(first, undefined, path === 'Reflect.set' ? others : contentsOf(others));
      if (path.endsWith('setPrototypeOf')) for (const one of first) one.prototypes = union(one.prototypes, others);
      return first;
    }
    if (path === 'Object.create') return [Object.assign(this.make(), { prototypes: first })];
    if (path === 'Object.getPrototypeOf')
      return union(...first.map((one) => (one.kind === 'unknown' ? [one] : one.prototypes)));
    if (path === 'Object.keys' || root === 'Math' || /^(String|Number|Boolean|Symbol)$/.test(root)) return [];
    if (path === 'Object' || root === 'Proxy') return union(first, [this.make()]);
    if (/^Reflect\.(apply|construct|get)$/.test(path)) return this.doAnything();
    const held = contentsOf(given);
    const takesCallback = /^(Promise|JSON\.\w+|\w+\.(from|groupBy))$/.test(path);
    const parts = takesCallback ? this.#callBack(call, held) : union(given, held, contentsOf(held));
    const kind = /^Weak(Map|Set)$/.test(path) ? 'weak' : path === 'Object.fromEntries' ? 'object' : 'collection';
    return [this.make(kind, parts)];
  }
}
