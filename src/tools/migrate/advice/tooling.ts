import path from 'node:path';
import { globSync } from 'tinyglobby';
import { findOldConfigs } from '../../lint/old-files';
import { ancestors } from '../../../base/paths';
import { declares, readManifest } from '../../../stages/project/package-json';
import { readText } from '../../../base/read-text';
import type { Call } from '../scripts/calls';
import type { Note } from '../old/types';

/** What old tests may hold that `tsx-pack test` cannot mend as it runs. */
const OLD_IDIOMS: readonly [pattern: RegExp, problem: string, remedy: string][] = [
  [/['"]ts-jest\/utils['"]/, 'imports ts-jest/utils, which came with the old tool.', 'Use jest.mocked.'],
  [
    /\bjest\s*\.(genMockFromModule|runTimersToTime|resetModuleRegistry|addMatchers)\(/,
    'calls a function that Jest has renamed. Other tests may too.',
    'genMockFromModule is now createMockFromModule, runTimersToTime is advanceTimersByTime, resetModuleRegistry is resetModules, and addMatchers is expect.extend.',
  ],
  [
    /InlineSnapshot\(\s*`[^`]*\\\\"/,
    'has an inline snapshot with escaped quotes, which Jest no longer writes.',
    'Run tsx-pack test -u once, and check that nothing else changes.',
  ],
];

function noteTests(folder: string, note: Note): void {
  const isDeclared = (name: string): boolean => ancestors(folder).some((one) => declares(readManifest(one), name));
  if (isDeclared('typescript') && !isDeclared('@types/jest') && !isDeclared('@jest/globals')) {
    note({
      where: 'package.json',
      problem:
        'the types of describe and expect came with the old tool. Tests run without them, but editors and tsc need them.',
      remedy: 'Add @types/jest to "devDependencies".',
    });
  }
  const tests = globSync('**/*.{test,spec}.{ts,tsx,js,jsx}', { cwd: folder, ignore: ['**/node_modules/**'] }).sort();
  const first = (pattern: RegExp): string | undefined =>
    tests.find((file) => pattern.test(readText(path.join(folder, file))));
  for (const [pattern, problem, remedy] of OLD_IDIOMS) {
    const where = first(pattern);
    if (where) note({ where, problem, remedy });
  }
}

/** What the newer Jest, ESLint and Prettier ask of a project that tested or linted with the old tool. */
export function noteTooling(folder: string, calls: readonly Call[], note: Note): void {
  if (calls.some(({ action }) => action === 'test')) noteTests(folder, note);
  if (calls.some(({ action }) => action === 'lint')) {
    const [config] = findOldConfigs(folder, []);
    note({
      where: config?.where ?? 'lint',
      problem: `ESLint 10 and Prettier 3 have other default rules${config ? ', and this config is in the old format' : ''}.`,
      remedy: `Run tsx-pack lint --fix${config ? ' --write-file once. It converts what it can, and lists the rest' : ' once'}.`,
    });
  }
}
