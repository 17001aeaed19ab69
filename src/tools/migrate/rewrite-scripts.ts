import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isFile, isWithin } from '../../base/paths';
import type { PackageJson } from '../../stages/project/types';
import { isRecord } from '../../base/read-text';
import type { BuildCommand } from './builds';
import type { Draft } from './old/draft';
import { isAvailable } from './packages';
import { Arguments, isDynamic } from './old/arguments';
import { findCalls, mentions, type Call } from './scripts/calls';
import { scriptsOf } from './scripts/places';
import { applySplices, readShell, type Splice } from '../../base/shell';
import { LINT_GRAMMAR, keepJestDefaults, translateLint, translateTest } from './test-and-lint';
import { TOOLS } from './tools';
import type { Note } from './old/types';

export interface Rewriting {
  calls: Call[];
  /** The commands that build or watch, each with the folder of its package. */
  builds: (BuildCommand & { root: string })[];
  /** The packages that the rewritten commands need, with their ranges. */
  needs: Record<string, string>;
  /** Writes the scripts into the draft, once the builds have been translated. */
  finish(): void;
}

/** The package that a command builds, if it is part of this migration. */
function rootOf(draft: Draft, { folder }: Call, args: Arguments): string | undefined {
  if (folder === undefined || args.named('cwd').some(isDynamic)) return undefined;
  const root = path.resolve(folder, args.text('cwd') ?? '.');
  return isFile(path.join(root, 'package.json')) && isWithin(draft.root, realpathSync(root))
    ? realpathSync(root)
    : undefined;
}

/** Whether shell text runs a script of the package with flags of its own, as in `npm run build -- -o debug`. */
function passesFlagsTo(text: string, script: string): boolean {
  return readShell(text).some((words) => {
    const values = typeof words === 'string' ? [] : words.map(({ value }) => value);
    const at = values.indexOf(script);
    return (
      /^(npm|yarn|pnpm|bun)$/.test(values[at - (values[at - 1] === 'run' ? 2 : 1)] ?? '') &&
      values.slice(at + 1).some((one) => /^--?(?!s$|silent$|if-present$)\w/.test(one))
    );
  });
}

/** Finds the old tools' commands in a package's scripts and hooks. All else in them stays, byte for byte. */
export function rewriteScripts(draft: Draft, folder: string, pkg: PackageJson, note: Note): Rewriting {
  const tools = TOOLS.filter((tool) => isAvailable(folder, tool));
  const scriptNames = Object.keys(isRecord(pkg.scripts) ? pkg.scripts : {});
  const rewriting: Omit<Rewriting, 'finish'> = { calls: [], builds: [], needs: {} };

  const finishers = scriptsOf(draft, folder, pkg).map((script) => {
    const { where, text, name } = script;
    const rewrites = findCalls(text, { tools, folder, scriptNames }).flatMap((call): (() => Splice[])[] => {
      const { tool, action } = call;
      const grammar = action === 'lint' ? LINT_GRAMMAR : action === 'test' ? {} : tool.grammar;
      const args = new Arguments(call.args, grammar, call.headEnd);
      const added: string[] = [];
      const root = rootOf(draft, call, args);
      if (action === 'lint') translateLint(args, where, note);
      else if (action === 'test') {
        translateTest(args);
        if (root === folder) {
          const { flags, needs } = keepJestDefaults(draft, { folder, pkg }, { tool: tool.name, args, where }, note);
          added.push(...flags);
          Object.assign(rewriting.needs, needs);
        }
      } else if (root === undefined) return [];
      else {
        const isWatch = action === 'watch' || Boolean(args.isOn('watch'));
        const append = (words: readonly string[]): void => void added.push(...words);
        rewriting.builds.push({
          root,
          tool,
          args,
          where,
          name: name ?? action,
          script: { name, variables: call.variables },
          isWatch,
          append,
        });
      }
      rewriting.calls.push(call);
      // Past a `--`, Jest would take a flag for a pattern.
      const at = call.args.some(({ value }) => value === '--') ? call.headEnd : args.end;
      return [
        () => [
          ...call.renames,
          ...args.splices(),
          { start: at, end: at, text: added.map((word) => ` ${word}`).join('') },
        ],
      ];
    });
    return (): void => {
      const splices = rewrites.flatMap((rewrite) => rewrite());
      if (splices.length > 0) script.change(splices);
      for (const called of rewriting.builds.map((build) => build.name).filter((one) => passesFlagsTo(text, one))) {
        note({
          where,
          problem: `passes flags on to "${called}". They were left as they are, and tsx-pack may read them otherwise.`,
          remedy: 'Add --dry-run to them once, to see what it would build.',
        });
      }
      const rest = applySplices(text, splices).replace(/(^|\s)#.*/gm, '');
      for (const { command } of tools.filter((tool) => !scriptNames.includes(tool.command) && mentions(rest, tool))) {
        note({
          where,
          problem: `still names ${command}, in a way that cannot be rewritten safely.`,
          remedy:
            "If it runs it, put the command in that package's own scripts and migrate again, or write tsx-pack there.",
        });
      }
    };
  });
  return { ...rewriting, finish: () => finishers.forEach((finish) => finish()) };
}
