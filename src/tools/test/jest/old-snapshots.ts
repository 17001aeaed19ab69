// Runs inside each test file's sandbox. It lets a snapshot match in the format of Jest 28 and older too.
/* eslint-disable @typescript-eslint/no-require-imports -- Jest supplies them, and `automock` must not replace ours */

interface Comparison {
  received: unknown;
  isInline: boolean;
}

interface SnapshotState {
  _snapshotPath: string;
  snapshotFormat: object;
  matched: number;
  unmatched: number;
  match(comparison: Comparison): { pass: boolean; actual: string; expected?: string };
}

const { expect, jest: helpers } = require('@jest/globals') as {
  expect: { getState(): { snapshotState?: SnapshotState } };
  jest: { requireActual<T>(name: string): T };
};

/** A value as Jest prints it with other settings, by a comparison that stores nothing. */
function printed(state: SnapshotState, comparison: Comparison, format: object): string {
  const State = state.constructor as new (file: string, options: object) => SnapshotState;
  const scratch = new State('', { updateSnapshot: 'none', snapshotFormat: { ...state.snapshotFormat, ...format } });
  return scratch.match({ ...comparison, isInline: false }).actual;
}

function matchesOldFormat(state: SnapshotState, comparison: Comparison, expected: string): boolean {
  if (printed(state, comparison, { escapeString: true, printBasicPrototype: true }) !== expected) return false;
  // `Object {` proves that a snapshot is old. `\"` does not: the value may have lost a backslash.
  if (printed(state, comparison, { escapeString: true, printBasicPrototype: false }) !== expected) return true;
  const { hasOldHeader } = helpers.requireActual<typeof import('./old-header')>('./old-header');
  return !comparison.isInline && hasOldHeader(state._snapshotPath);
}

const { snapshotState } = expect.getState();
if (snapshotState) {
  const match = snapshotState.match.bind(snapshotState);
  snapshotState.match = (comparison) => {
    const { unmatched } = snapshotState;
    const result = match(comparison);
    if (result.pass || result.expected === undefined) return result;
    if (!matchesOldFormat(snapshotState, comparison, result.expected)) return result;
    snapshotState.matched += snapshotState.unmatched - unmatched;
    snapshotState.unmatched = unmatched;
    return { ...result, pass: true };
  };
}

export {};
