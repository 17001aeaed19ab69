import { NODE_ASSERT, type Origin } from '../calls/origin';

/** What a call gives back, which decides what can stand in its place. */
export type Outcome =
  /** `undefined`, as most do. */
  | 'nothing'
  /** It always throws. */
  | 'never'
  /** A promise of `undefined`. */
  | 'promise'
  /** A stand-in for its first argument. */
  | 'wrapper'
  /** It comes from one of `assertModules`. */
  | 'unknown';

const DEVLOP = new Map<string, Outcome>([
  ['ok', 'nothing'],
  ['equal', 'nothing'],
  ['unreachable', 'never'],
  ['deprecate', 'wrapper'],
]);

function nodeOutcome([name = 'ok', ...deeper]: readonly string[]): Outcome | undefined {
  if (deeper.length > 0 || !/^[a-z]/.test(name) || name in Function.prototype) return undefined;
  // power-assert's way to make another `assert`.
  if (name === 'customize') return undefined;
  if (name === 'rejects' || name === 'doesNotReject') return 'promise';
  return name === 'fail' ? 'never' : 'nothing';
}

/** Undefined for a function that is no assertion, such as `AssertionError` or `assert.bind`. */
export function outcomeOf({ module, names: path }: Origin, listed: readonly string[]): Outcome | undefined {
  const isIndirect = /^(call|apply)$/.test(path.at(-1) ?? '');
  const names = isIndirect ? path.slice(0, -1) : path;
  if (NODE_ASSERT.includes(module)) return nodeOutcome(names);
  if (module === 'console') return names.join() === 'assert' ? 'nothing' : undefined;
  if (module !== 'devlop') return listed.includes(module) ? 'unknown' : undefined;
  const outcome = DEVLOP.get(names.join());
  return isIndirect && outcome === 'wrapper' ? undefined : outcome;
}

/** Whether an import is there for assertions alone, and so may go once nothing reads it. */
export function isForAssertions({ module, names }: Origin, listed: readonly string[]): boolean {
  return module === 'console' ? names[0] === 'assert' : [...NODE_ASSERT, 'devlop', ...listed].includes(module);
}
