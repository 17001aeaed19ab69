import type { Warning } from '../../base/errors';
import { suggest } from '../../base/nearest';
import { optionSpecs, type Options } from '../project/options';
import { relativeTo } from '../../base/paths';
import type { Project } from '../project';
import { isRecord } from '../../base/read-text';

/** A warning for each key of a per-output map that is a path, but no output's. */
export function strayPaths({ root, options, configFile }: Project, outputs: readonly string[]): Warning[] {
  const known = new Set(outputs);
  return Object.entries(optionSpecs).flatMap(([name, { perOutput }]) => {
    const value = options[name as keyof Options];
    return Object.keys(perOutput && isRecord(value) ? value : {})
      .filter((key) => /[./]/.test(key) && !known.has(key.replace(/^\.\//, '')))
      .map((key) => ({
        where: configFile ? relativeTo(root, configFile) : 'package.json',
        problem: `${name} has a value for ${key}, which is no output.`,
        remedy: suggest(key, outputs),
      }));
  });
}
