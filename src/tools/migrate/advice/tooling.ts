import path from 'node:path';
import { globSync } from 'tinyglobby';
import { findOldConfigs } from '../../lint/old-files';
import { ancestors } from '../../../base/paths';
import { declares, readManifest } from '../../../stages/project/package-json';
import { readText } from '../../../base/read-text';
import { mentions } from '../scripts/calls';
import type { Action, Note, Tool } from '../old/types';

const OTHER_SCRIPTS = [
  '.github/{workflows,actions}/**/*.{yml,yaml}',
  '{.travis,.gitlab-ci,.circleci/config,azure-pipelines,lefthook}.yml',
  '{Makefile,Dockerfile,netlify.toml,project.json,.vscode/tasks.json}',
  '{scripts/,}*.sh',
];

/** Files that run an old tool, and that only their author can rewrite safely. */
export function noteOtherScripts(folder: string, tools: readonly Tool[], note: Note): void {
  for (const where of globSync(OTHER_SCRIPTS, { cwd: folder, dot: true }).sort()) {
    const lines = readText(path.join(folder, where)).split('\n');
    for (const tool of tools) {
      const at = lines.findIndex((line) => !/^\s*(#|(- )?name:)/.test(line) && mentions(line, tool));
      if (at >= 0)
        note({
          where: `${where}:${at + 1}`,
          problem: `runs ${tool.command}.`,
          remedy: 'Run tsx-pack, or a script of package.json, there.',
        });
    }
  }
}

/** What the newer Jest, ESLint and Prettier ask of a project that tested or linted with the old tool. */
export function noteTooling(folder: string, actions: ReadonlySet<Action>, note: Note): void {
  const isDeclared = (name: string): boolean => ancestors(folder).some((one) => declares(readManifest(one), name));
  if (actions.has('test')) {
    if (isDeclared('typescript') && !isDeclared('@types/jest') && !isDeclared('@jest/globals')) {
      note({
        where: 'package.json',
        problem:
          'the types of describe and expect came with the old tool. Tests run without them, but editors and tsc need them.',
        remedy: 'Add @types/jest to "devDependencies".',
      });
    }
    const tests = globSync('**/*.{test,spec}.{ts,tsx,js,jsx}{,.snap}', {
      cwd: folder,
      ignore: ['**/node_modules/**'],
    }).sort();
    const first = (pattern: RegExp): string | undefined =>
      tests.find((file) => pattern.test(readText(path.join(folder, file))));
    const aliased = first(
      /\.(toBeCalled(Times|With)?|(last|nth)(Called|Returned)With|toReturn(Times|With)?|toThrowError)\(/,
    );
    if (aliased) {
      const remedy =
        'Write toHaveBeenCalled, toHaveBeenCalledWith, toHaveReturned, toThrow and so on, in other tests too.';
      note({
        where: aliased,
        problem: 'uses a short name of a matcher, such as toBeCalled, which Jest 30 has removed.',
        remedy,
      });
    }
    const mocked = first(/['"]ts-jest\/utils['"]/);
    if (mocked)
      note({
        where: mocked,
        problem: 'imports ts-jest/utils, which came with the old tool.',
        remedy: 'Use jest.mocked.',
      });
    const snapshot = first(/^\s*("[^"]*": )?(Object \{|Array \[)/m);
    if (snapshot) {
      const remedy = 'Run tsx-pack test -u once, and check that nothing else changes.';
      note({
        where: snapshot,
        problem: 'has snapshots that spell out Object and Array, which Jest no longer does.',
        remedy,
      });
    }
  }
  if (actions.has('lint')) {
    const [config] = findOldConfigs(folder, []);
    note({
      where: config?.where ?? 'lint',
      problem: `ESLint 10 and Prettier 3 have other default rules${config ? ', and this config is in the old format' : ''}.`,
      remedy: `Run tsx-pack lint --fix${config ? ' --write-file once. It converts what it can, and lists the rest' : ' once'}.`,
    });
  }
}
