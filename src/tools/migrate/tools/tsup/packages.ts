import { isRecord } from '../../../../base/read-text';
import { matcher } from '../../../../stages/bundle/job/externals';
import type { Options } from '../../../../stages/project/options';
import { toList } from '../../../../stages/project/options/specs/spec';
import { packageNameOf } from '../../../../stages/project/package-json';
import { guessedGlobal, undeclaredForConsumers, type Survey } from '../../old/survey';
import type { OldOutput } from '../../old/types';
import type { Setup } from './types';

function patternsOf({ values, lose }: Setup, key: 'external' | 'noExternal'): string[] {
  return toList(values[key] === true ? [] : values[key]).flatMap((one: unknown) => {
    // A regular expression from the config's own realm is no instance of ours under a test runner.
    if (Object.prototype.toString.call(one) === '[object RegExp]') return String(one).replace(/[gmsy]+(?=[a-z]*$)/, '');
    if (typeof one === 'string') return one;
    lose(
      `"${key}" is a function, which cannot move.`,
      `List the packages in "${key === 'external' ? key : 'inline'}".`,
    );
    return [];
  });
}

/** Both tools bundle each package that is no dependency, no peer, and not in `external`. */
export function packageOptions(setup: Setup, found: Survey, outputs: readonly OldOutput[]): Options {
  const { tool, project, values, lose } = setup;
  const { pkg } = project;
  const [external, forced] = [patternsOf(setup, 'external'), patternsOf(setup, 'noExternal')];
  const [isExternal, isForced] = [matcher(external), matcher(forced)];
  const bundlesNone = values.skipNodeModulesBundle || values.external === true || values.bundle === false;
  const undeclared = undeclaredForConsumers(project, {
    ...found,
    imports: found.imports.filter((one) => !isExternal(one)),
  });
  const inline = [...forced, ...(bundlesNone ? [] : undeclared.filter((name) => !isForced(name)))];
  const options: Options = inline.length > 0 ? { inline } : {};

  // Our `external` is the whole list, so it is written only for what package.json does not keep out by itself.
  const kept = { ...pkg.dependencies, ...pkg.peerDependencies };
  const isLeftOut = (one: string): boolean =>
    isExternal(one) && !isForced(one) && !Object.hasOwn(kept, packageNameOf(one));
  if (!bundlesNone && found.specifiers.some(isLeftOut))
    options.external = [...new Set([...external, ...Object.keys(pkg.dependencies ?? {})])].filter(
      (one) => !isForced(one),
    );

  const script = outputs.find(({ format }) => format === 'iife' || format === 'umd');
  if (!script) return options;
  const outside = found.imports.filter((one) => !matcher(inline)(one));
  if (tool === 'tsdown') {
    const given =
      isRecord(values.outputOptions) && isRecord(values.outputOptions.globals) ? values.outputOptions.globals : {};
    const globals = outside.map((one) => [one, given[one] ?? guessedGlobal(found, one)]);
    return globals.length > 0 ? { ...options, globals: Object.fromEntries(globals) } : options;
  }
  const needed = outside.filter(
    (one) => Object.hasOwn(pkg.peerDependencies ?? {}, packageNameOf(one)) || matcher(options.external)(one),
  );
  if (needed.length > 0)
    lose(
      `${script.file} held ${needed.join(', ')}, and will now expect that of the page.`,
      'Name the globals in "globals", or build this file by itself with --inline.',
    );
  return outside.length > 0 ? { ...options, bundleDependencies: true } : options;
}
