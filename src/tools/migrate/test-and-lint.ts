import path from 'node:path';
import { globSync } from 'tinyglobby';
import { isFile } from '../../base/paths';
import { declares } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import { isRecord } from '../../base/read-text';
import type { Draft } from './old/draft';
import { SWITCH, VALUE, typed, type Argument, type Arguments, type Grammar } from './old/arguments';
import type { Note, ToolName } from './old/types';
import { JASMINE, needsJasmine } from './test-runner';

/** What keeps an old test command as it was, beyond the Jest config in package.json. */
export interface KeptDefaults {
  flags: string[];
  /** Packages to install, with their ranges. */
  needs: Record<string, string>;
}

export const LINT_GRAMMAR: Grammar = {
  fix: SWITCH,
  'write-file': SWITCH,
  'ignore-pattern': VALUE,
  'max-warnings': VALUE,
  'report-file': VALUE,
};

export const JEST_FILES = ['js', 'ts', 'mjs', 'cjs', 'json'].map((extension) => `jest.config.${extension}`);

export function translateLint(args: Arguments, where: string, note: Note): void {
  for (const argument of args.all.filter(({ name }) => name === undefined)) {
    argument.replacement = [];
    note({
      where,
      problem: `dropped ${typed(argument)}, which had no effect.`,
      remedy: 'tsx-pack lint --help lists the flags.',
    });
  }
}

/** Every other flag goes to Jest, which has renamed one. */
export function translateTest(args: Arguments): void {
  for (const argument of args.all)
    if (/^--test-?path-?pattern$/i.test(argument.spelling)) argument.respelling = '--testPathPatterns';
}

/** The files in `__tests__` that only Jest's own `testMatch` takes for tests. */
function hasHelpers(folder: string): boolean {
  const ignore = ['**/node_modules/**', 'dist/**', '**/*.{test,spec,d}.*'];
  return globSync('**/__tests__/**/*.{ts,tsx,js,jsx}', { cwd: folder, ignore }).length > 0;
}

/** Writes out the old tool's Jest defaults, in package.json where that is safe. Gives the flags for the rest. */
export function keepJestDefaults(
  draft: Draft,
  { folder, pkg }: { folder: string; pkg: PackageJson },
  { tool, args, where }: { tool: ToolName; args: Arguments; where: string },
  note: Note,
): KeptDefaults {
  const given = (pattern: RegExp): Argument | undefined => args.all.findLast(({ spelling }) => pattern.test(spelling));
  const named = given(/^(--config|-c)$/)?.value;
  const names = typeof named === 'string' ? [named] : JEST_FILES;
  const file = names.map((name) => path.resolve(folder, name)).find(isFile);
  const texts = [file && draft.read(file), named, JSON.stringify(pkg.jest)].map(String);
  const isSet = (keys: string): boolean =>
    texts.some((text) => new RegExp(String.raw`^(?!\s*(//|\*)).*\b(${keys})\b`, 'm').test(text));
  // Jest itself, as an editor runs it, refuses a key in package.json beside a config file.
  const isInManifest = !file && !named && isRecord(pkg.jest ?? {});
  const set = (key: string, value: unknown): void =>
    draft.editJson(path.join(folder, 'package.json'), [{ set: ['jest', key], value }]);

  // Beside Vitest, only a Jest config keeps `tsx-pack test` on Jest.
  if (
    isInManifest &&
    declares(pkg, 'vitest') &&
    draft.read(path.join(folder, 'package.json')).search(/"jest"\s*:\s*\{/) < 0
  )
    draft.editJson(path.join(folder, 'package.json'), [{ set: ['jest'], value: {} }]);
  if (!isSet('testMatch|testRegex') && hasHelpers(folder)) {
    const testMatch = ['**/*.(spec|test).{ts,tsx,js,jsx}'];
    const remedy = `Add testMatch: ${JSON.stringify(testMatch)} to the Jest config.`;
    if (isInManifest) set('testMatch', testMatch);
    else note({ where, problem: 'every file in __tests__ will count as a test.', remedy });
  }
  const kept: KeptDefaults = { flags: [], needs: {} };
  if (tool !== 'tsdx') return kept;
  const keep = (key: string, flag: string, value: string): void =>
    isInManifest ? set(key, value) : void kept.flags.push(`${flag}=${value}`);
  // The Jest of tsdx ran tests in jsdom. With react-dom, ours does too.
  if (!declares(pkg, 'react-dom') && !given(/^--(env|test-?environment)$/i) && !isSet('testEnvironment'))
    keep('testEnvironment', '--env', 'jsdom');
  const user = given(/^--test-?runner$/i) || isSet('testRunner') ? undefined : needsJasmine(folder);
  if (user) {
    keep('testRunner', '--testRunner', JASMINE.name);
    kept.needs[JASMINE.name] = JASMINE.range;
    note({
      where: user,
      problem: `may rely on the globals or the timing of jasmine2, which tsdx ran tests with. So they keep that test runner, as ${JASMINE.name}.`,
      remedy: "To move to Jest's own jest-circus, remove testRunner and that package, and use jest.spyOn for spyOn.",
    });
  }
  return kept;
}
