import type { BuildContext } from '../bundle/job/context';
import type { Checked } from '../compile/types';
import type { OutputFile } from '../../base/outputs';
import { Graph } from './graph';
import { flavoursOf } from './layout';
import { importedPackages, warnOfMissingPackages } from './missing-packages';
import { settleAmbient } from './public-types';
import { Trees } from './tree';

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
  await settleAmbient(context, checked, graph);
  const importers = importedPackages(context, graph);
  if (context.project.options.rollupTypes) {
    (await import('./roll-up')).rollUp(context, graph);
    // Rolling up leaves out what no export needs, and its imports with it.
    const left = importedPackages(context, graph);
    for (const name of importers.keys()) if (!left.has(name)) importers.delete(name);
  }
  warnOfMissingPackages(context, importers);
  const trees = new Trees(context, graph, assigned);
  // ES modules first: `export =` may make a file export more, which only CommonJS should see.
  const flavours = flavoursOf(context).sort((a, b) => Number(a.format === 'cjs') - Number(b.format === 'cjs'));
  for (const flavour of flavours) trees.add(flavour);
  return trees.files;
}
