import type { BuildContext } from '../bundle/context';
import type { Checked } from '../compile/types';
import type { OutputFile } from '../write/types';
import { Graph } from './graph';
import { Places, flavoursOf } from './layout';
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
  void assigned;
  const graph = new Graph(context, checked);
  settleAmbient(context, checked, graph);
  const trees = new Trees(graph, new Places(context));
  for (const flavour of flavoursOf(context)) {
    trees.add({
      ...flavour,
      entries: flavour.entries.map((entry) => ({ ...entry, source: graph.sourceOfEntry(entry.source) })),
    });
  }
  return trees.files;
}
