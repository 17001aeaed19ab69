import { runInThisContext } from 'node:vm';
import type { Variables } from '../../old/types';

/** What some code has done with `process.env`. A caller is a line of a stack trace. */
export interface EnvironmentUse {
  reads: Map<string, { value: string | undefined; callers: Set<string> }>;
  /** The variables that it has set, as dotenv does. */
  writes: Map<string, string>;
  /** The callers that asked for the names of all variables. */
  listers: Set<string>;
}

/** Who sprang a trap. Undefined for Node itself, which reads every variable to start a program. */
function callerOf(trap: (...values: never[]) => unknown): string | undefined {
  const trace: { stack?: string } = {};
  Error.captureStackTrace(trace, trap);
  const line = trace.stack?.split('\n').find((one) => /:\d+:\d+\)?$/.test(one));
  return line === undefined || /[( ]node:/.test(line) ? undefined : line;
}

/**
 * Runs code with more variables in `process.env`, and sees what it does with them.
 * It can overwrite those that are `given`, but not those that are `forced`.
 */
export async function watchEnvironment<T>(
  { given, forced = {} }: { given: Variables; forced?: Variables },
  run: () => Promise<T>,
): Promise<[result: T, use: EnvironmentUse]> {
  // A config runs in the main context, which need not be ours.
  const host = runInThisContext('process') as NodeJS.Process;
  const real = host.env;
  const use: EnvironmentUse = { reads: new Map(), writes: new Map(), listers: new Set() };
  const valueOf = (name: string): string | undefined =>
    Object.hasOwn(forced, name)
      ? forced[name]
      : Object.hasOwn(given, name) && !use.writes.has(name)
        ? given[name]
        : real[name];
  const read = (name: string | symbol, caller: string | undefined): string | undefined => {
    if (typeof name === 'symbol') return undefined;
    const value = valueOf(name);
    if (caller !== undefined && !(name in Object.prototype))
      use.reads.set(name, { value, callers: new Set(use.reads.get(name)?.callers).add(caller) });
    return value;
  };
  const get = (_: object, name: string | symbol): string | undefined => read(name, callerOf(get));
  const has = (_: object, name: string | symbol): boolean => read(name, callerOf(has)) !== undefined;
  const ownKeys = (): string[] => {
    const caller = callerOf(ownKeys);
    if (caller !== undefined) use.listers.add(caller);
    return Object.keys({ ...real, ...given, ...forced }).filter((name) => valueOf(name) !== undefined);
  };
  const traps: ProxyHandler<NodeJS.ProcessEnv> = {
    get,
    has,
    ownKeys,
    getOwnPropertyDescriptor(_, name: string): PropertyDescriptor | undefined {
      const value = valueOf(name);
      return typeof value === 'string' ? { value, enumerable: true, configurable: true, writable: true } : undefined;
    },
    set(_, name: string, value: unknown): boolean {
      use.writes.set(name, String(value));
      return Reflect.set(real, name, value);
    },
    deleteProperty: (_, name): boolean => Reflect.deleteProperty(real, name),
  };
  host.env = new Proxy({}, traps);
  try {
    return [await run(), use];
  } finally {
    host.env = real;
  }
}
