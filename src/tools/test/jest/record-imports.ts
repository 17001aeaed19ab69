// Runs inside each test file's sandbox, so it imports nothing of ours but types.
import type { Loaded, Note } from '../settings/imports';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest supplies it; it is not a package of ours
const { afterAll, expect } = require('@jest/globals') as {
  afterAll(hook: () => void): void;
  expect: { getState(): { testPath: string } };
};
const { appendFileSync } = process.getBuiltinModule('node:fs');
const file = process.env.TSX_PACK_TEST_IMPORTS ?? '';

afterAll(() => {
  const notes = (globalThis as Record<symbol, Note[] | undefined>)[Symbol.for('tsx-pack.imports')] ?? [];
  const loaded: Loaded = { test: expect.getState().testPath, notes };
  appendFileSync(file, `${JSON.stringify(loaded)}\n`);
});
