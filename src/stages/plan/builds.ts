import path from 'node:path';
import { outputOptionOf } from '../project/options/defaults';
import type { Claims } from './claims';
import type { Layout } from './layout';
import { withoutExtension } from './names';
import type { Output } from './outputs';
import { isTwinned, selectorsOf, settler, type Settings } from './settings';
import type { Env, EnvSwitch, JobEntry } from './types';

/** A file that Rollup makes. */
export interface Build {
  entry: JobEntry;
  settings: Settings;
  /** It is a `*.min` twin, which shares nothing with the files that package.json names. */
  isTwin?: boolean;
}

function isSplit(layout: Layout, output: Output): boolean {
  if (output.format !== 'cjs' || output.env || output.executable || output.isMin || output.file.endsWith('.jsx'))
    return false;
  return outputOptionOf(layout.project.options, 'splitEnv', selectorsOf(layout, output));
}

/** A free path for the development or production file behind a switch. */
function pathBehind(layout: Layout, output: Output, env: Env, isMain: boolean, claims: Claims): string {
  const { root, outDir, isModule, stem } = layout;
  const folder = path.dirname(output.file) === root ? outDir : path.dirname(output.file);
  const own = withoutExtension(path.basename(output.file)).replace(/\.cjs$/, '');
  const end = `.cjs.${env === 'production' ? 'production.min' : env}.${isModule ? 'cjs' : 'js'}`;
  // The package's name may be that of another entry's file, which has the better right to it.
  const isFree = !['.js', '.cjs'].some((extension) => claims.has(path.join(folder, stem + extension)));
  for (let attempt = isMain && isFree ? 0 : 1; ; attempt++) {
    const file = path.join(folder, (attempt === 0 ? stem : attempt === 1 ? own : `${own}-${attempt}`) + end);
    if (!claims.has(file)) return file;
  }
}

/** The files to build for the outputs: each itself or the two behind its switch, and its `*.min` twin. */
export function planBuilds(
  layout: Layout,
  outputs: readonly Output[],
  main: string | undefined,
  claims: Claims,
): { builds: Build[]; switches: EnvSwitch[] } {
  const settle = settler(layout);
  const builds: Build[] = [];
  const switches: EnvSwitch[] = [];
  /** Switches with the same source and settings lead to the same files, and so to the same state. */
  const reusable = new Map<string, string>();
  const keyOf = (source: string, settings: Settings): string => JSON.stringify([source, settings]);

  for (const output of outputs.filter((one) => !isSplit(layout, one))) {
    const { source, file, field, executable } = output;
    const settings = settle(output);
    builds.push({ entry: { source, file, field, ...(executable && { executable }) }, settings });
    if (output.env && !executable) reusable.set(keyOf(source, settings), file);
  }
  for (const output of outputs.filter((one) => isSplit(layout, one))) {
    const { source, field } = output;
    const behind = (env: Env): string => {
      const file = pathBehind(layout, output, env, source === main && layout.given.length <= 1, claims);
      const settings = settle({ ...output, file, env }, [output.file]);
      const known = reusable.get(keyOf(source, settings));
      if (known) return known;
      claims.add({ file, field, source });
      reusable.set(keyOf(source, settings), file);
      builds.push({ entry: { source, file, field, internal: true }, settings });
      return file;
    };
    switches.push({
      file: output.file,
      field,
      source,
      development: behind('development'),
      production: behind('production'),
    });
  }
  for (const output of outputs.filter((one) => isTwinned(layout, one))) {
    const { source, executable } = output;
    const file = output.file.replace(/(\.[cm]?js)?$/, '.min$1');
    // package.json may name the twin itself.
    if (claims.has(file)) continue;
    const entry = { source, file, field: '--min', ...(executable && { executable }) };
    claims.add(entry);
    builds.push({ entry, settings: { ...settle({ ...output, file }, [output.file]), minify: true }, isTwin: true });
  }
  return { builds, switches };
}
