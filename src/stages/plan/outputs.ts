import { UserError, type Warning } from '../../base/errors';
import type { FormatName } from '../project/options/specs/per-output';
import { relativeTo } from '../../base/paths';
import { buildWords, formatOf, isForPages, rollupFormat } from './formats';
import { groupBy } from '../../base/group-by';
import type { Layout } from './layout';
import type { Promised } from './promises';
import { variantsOf } from './targets';
import type { Env, Job, Target } from './types';

/** A file of code that consumers load. */
export interface Output extends Pick<Job, 'platform' | 'conditions' | 'without'> {
  file: string;
  source: string;
  field: string;
  format: FormatName;
  env?: Env;
  /** Set where a condition or field decides it. */
  target?: Target;
  executable?: boolean;
  /** Its name says that it is minified. */
  isMin?: boolean;
  /** What in package.json names it. Empty for a file that has a default name. */
  promises: readonly Promised[];
}

function envOf(promises: readonly Promised[], words: readonly string[]): Env | undefined {
  const under = (env: Env): number => promises.filter(({ conditions }) => conditions.includes(env)).length;
  // A file that also serves as the default must not give everybody the development build.
  if (under('development') > 0) return under('development') === promises.length ? 'development' : undefined;
  if (under('production') > 0 || words.some((word) => /^prod(uction)?$/.test(word))) return 'production';
  return words.some((word) => /^dev(elopment)?$/.test(word)) ? 'development' : undefined;
}

function targetOf(promises: readonly Promised[]): Target | undefined {
  if (promises.some(({ origin }) => origin === 'bin')) return 'node';
  const variants = promises.flatMap(variantsOf);
  const [isNode, isBrowser] = [variants.includes('node'), variants.includes('browser')];
  return isNode === isBrowser ? undefined : isNode ? 'node' : 'browser';
}

function refuseTwoSources(layout: Layout, [first, ...others]: readonly [Promised, ...Promised[]]): void {
  const other = others.find(({ source }) => source !== first.source);
  if (!other) return;
  const [one, two] = [first, other].map(({ source }) => relativeTo(layout.root, source));
  throw new UserError(
    'package.json',
    `${first.field} and ${other.field} both name ${first.path}, from ${one} and from ${two}.`,
    'Give each source its own path.',
  );
}

/** One output for each path that is promised. */
export function promisedOutputs(layout: Layout, code: readonly Promised[], warn: (warning: Warning) => void): Output[] {
  const outputs = [...groupBy(code, ({ file }) => file).values()].map((promises): Output => {
    refuseTwoSources(layout, promises);
    const [{ file, source, field }] = promises;
    const format = formatOf(layout, promises);
    const words = buildWords(layout, promises[0]);
    return {
      file,
      source,
      field,
      format,
      promises,
      env: envOf(promises, words) ?? (isForPages(format) ? 'production' : undefined),
      target: targetOf(promises),
      isMin: words.includes('min'),
      ...(promises.some(({ origin }) => origin === 'bin') && { executable: true }),
    };
  });

  const misread = outputs
    .filter(({ format, file }) => !layout.isModule && rollupFormat(format) === 'esm' && file.endsWith('.js'))
    .flatMap(({ promises }) => promises)
    .find((one) => one.conditions.includes('import') && variantsOf(one).every((variant) => variant === 'node'));
  if (misread) {
    warn({
      where: 'package.json',
      problem: `${misread.field} names ${misread.path}, which TypeScript and older Node take for CommonJS.`,
      remedy: 'End it in .mjs, or set "type": "module".',
    });
  }
  return outputs;
}
