import { groupBy } from '../../base/group-by';
import { customConditions } from '../project/resolve';
import { Audience, branchesOf, distinctConsumers, isCustom, isRuntime, oppositeOf } from './consumers';
import { isForPages } from './formats';
import type { Layout } from './layout';
import type { Output } from './outputs';
import type { Promised } from './promises';
import type { Skip } from './skip';
import { isVariant, sharedVariants, variantsOf } from './targets';
import type { Consumer, Job, Plan } from './types';

/** Conditions that only the package's own tools set. */
const PRIVATE = /^(test|jest|vitest|storybook)$|source$/;

export function audienceOf({ project }: Layout, outputs: readonly Output[]): Audience {
  const scripts = new Set<unknown>(outputs.filter(({ format }) => isForPages(format)).flatMap((one) => one.promises));
  const targets = outputs.flatMap((output) => output.promises);
  return new Audience(project.pkg, targets, (target) => scripts.has(target));
}

/**
 * Gives each output the conditions that its imports resolve under. Outputs that differ in them cannot share chunks, so
 * a condition is set only where `imports` or a bundled package may ask for it.
 */
export function withConditions(layout: Layout, outputs: readonly Output[]): Output[] {
  const { pkg, options } = layout.project;
  const audience = audienceOf(layout, outputs);
  const inImports = new Set(branchesOf(pkg.imports).flat());
  const bundlesPackages = options.inline !== undefined || options.external !== undefined;
  const matters = (condition: string): boolean => inImports.has(condition) || (bundlesPackages && isRuntime(condition));
  const chooseOutputs = new Set(outputs.flatMap((output) => output.promises.flatMap(variantsOf)));
  const usual = options.target === 'node' ? 'node' : 'browser';

  return outputs.map((output) => {
    const { promises, target, format } = output;
    const variants = sharedVariants(promises);
    const conditions = variants.filter((one) => isCustom(one) && matters(one)).sort();
    const isOpen = !target && promises.length > 0 && !isForPages(format) && ['node', 'browser'].some(matters);
    const platform = isOpen ? audience.platformOf(promises, usual) : undefined;
    // The tsconfig's `customConditions` hold for every output, but where package.json has given one its own file.
    const without = customConditions(layout.project).filter(
      (one) => (chooseOutputs.has(one) && !variants.includes(one)) || oppositeOf(one) === (target ?? ''),
    );
    return {
      ...output,
      ...(conditions.length > 0 && { conditions }),
      ...(platform && platform !== usual && { platform }),
      ...(without.length > 0 && { without }),
    };
  });
}

/** The conditions under which a subpath has another source than otherwise. */
function branchesOfSubpaths(code: readonly Promised[]): Consumer[] {
  const exported = code.filter(({ origin }) => origin === 'exports');
  return [...groupBy(exported, ({ key }) => key).values()]
    .filter((forms) => forms.some(({ source }) => source !== forms[0].source))
    .flatMap((forms) => forms.map(variantsOf));
}

/** See `Plan.consumers`. */
export function planConsumers(
  layout: Layout,
  outputs: readonly Output[],
  code: readonly Promised[],
  skip: Skip,
): Plan['consumers'] {
  const isPublic = (one: string): boolean => isVariant(one) && !PRIVATE.test(one) && !skip.has(one);
  const branches = distinctConsumers([...branchesOf(layout.project.pkg.imports), ...branchesOfSubpaths(code)]).filter(
    (branch) => branch.length > 0,
  );
  if (branches.length === 0) return undefined;
  const audience = audienceOf(layout, outputs);
  const consumersOf = ({ promises }: Output): Consumer[] =>
    audience.consumersOf(promises, branches).filter((consumer) => consumer.every(isPublic));
  return Object.fromEntries(
    outputs.filter(({ format }) => !isForPages(format)).map((one) => [one.file, consumersOf(one)]),
  );
}

/** See `Plan.loadedTogether`. */
export function planLoadedTogether(
  layout: Layout,
  outputs: readonly Output[],
  { jobs, switches }: Pick<Plan, 'jobs' | 'switches'>,
): string[][] {
  const { pkg } = layout.project;
  const modules = outputs.filter(({ format, promises }) => !isForPages(format) && promises.length > 0);
  if (new Set(modules.map(({ source }) => source)).size < 2) return [];
  const audience = audienceOf(layout, outputs);
  const own = distinctConsumers([[], ...modules.flatMap(({ promises }) => promises.map(variantsOf))]);
  const placed = own.flatMap((one) =>
    one.some(isRuntime) ? [one] : ['node', 'browser'].map((place) => [place, ...one]),
  );
  const counts = ({ origin }: Promised): boolean =>
    /^(exports|imports|bin)$/.test(origin) || (origin === 'main' && !pkg.exports);
  const sets = distinctConsumers(placed).flatMap((consumer) =>
    ['import', 'require'].map((kind) =>
      modules
        .filter(({ promises }) => promises.some((one) => counts(one) && audience.loads([...consumer, kind], one)))
        .map(({ file }) => file),
    ),
  );
  const jobOf = new Map(jobs.flatMap((job) => job.entries.map(({ file }) => [file, job])));
  for (const { file, development } of switches) jobOf.set(file, jobOf.get(development) as Job);
  const apart = sets.filter((files) => new Set(files.map((file) => jobOf.get(file))).size > 1);
  return [...new Map(apart.map((files) => [files.join('\0'), files])).values()];
}
