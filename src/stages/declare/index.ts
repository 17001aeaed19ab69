import type { BuildContext } from '../bundle/job/context';
import type { Checked } from '../compile/types';
import type { OutputFile } from '../../base/outputs';
import { isWithin } from '../../base/paths';
import { Graph } from './graph';
import { flavoursOf } from './layout';
import { importedPackages, warnOfMissingPackages } from './missing-packages';
import { settleAmbient } from './public-types';
import { Trees } from './tree';
import { UsedFiles } from './used-files';

/** The modules that get a declaration file whether or not the public types lead to them. */
function innerModules({ project: { options }, plan }: BuildContext, checked: Checked, used: UsedFiles): string[] {
  if (!options.plainTypes || options.rollupTypes) return [];
  const entries = new Set(plan.types.map(({ source }) => source));
  const isInner = (source: string): boolean =>
    !entries.has(source) && isWithin(plan.sourceRoot, source) && used.byAnyEntry(source);
  return [...checked.declarations.keys()].filter(isInner).sort();
}

/**
 * The declaration files for `plan.types`.
 * `assigned` holds the sources whose CommonJS output is `module.exports = <the default export>`.
 */
export async function makeDeclarations(
  context: BuildContext,
  checked: Checked,
  assigned: ReadonlySet<string>,
): Promise<OutputFile[]> {
  const graph = new Graph(context, checked);
  const used = new UsedFiles(context, checked, graph);
  const inner = innerModules(context, checked, used);
  await settleAmbient(context, checked, graph, { used, inner });
  const importers = importedPackages(context, graph);
  if (context.project.options.rollupTypes) {
    (await import('./roll-up')).rollUp(context, graph);
    // Rolling up leaves out what no export needs, and its imports with it.
    const left = importedPackages(context, graph);
    for (const name of importers.keys()) if (!left.has(name)) importers.delete(name);
  }
  warnOfMissingPackages(context, importers);
  const trees = new Trees(context, graph, context.project.options.plainTypes ? new Set() : assigned);
  // ES modules first: `export =` may make a file export more, which only CommonJS should see.
  const flavours = flavoursOf(context).sort((a, b) => Number(a.format === 'cjs') - Number(b.format === 'cjs'));
  const plain = flavours.find(({ extension }) => extension === '.d.ts') ?? flavours[0];
  for (const flavour of flavours) trees.add(flavour, flavour === plain ? inner : []);
  return trees.files;
}
