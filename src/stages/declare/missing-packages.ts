import type { BuildContext } from '../bundle/job/context';
import { relativeTo } from '../../base/paths';
import { packageNameOf } from '../project/package-json';
import type { Graph } from './graph';

/** Where consumers lack a package that the types import, TypeScript quietly makes `any` of all that comes from it. */
export function warnOfMissingPackages({ project, plan, warn }: BuildContext, graph: Graph): void {
  const told = new Set<string>();
  for (const source of graph.reach(plan.types.map((entry) => graph.sourceOfEntry(entry.source)))) {
    const file = graph.get(source);
    for (const reference of file.references.filter(({ kind }) => kind === 'import')) {
      const link = graph.link(file, reference);
      const name = link && 'specifier' in link && graph.isDevOnly(link.specifier) && packageNameOf(link.specifier);
      if (!name || told.has(name)) continue;
      told.add(name);
      warn({
        where: relativeTo(project.root, source),
        problem: `the public types import "${name}", which consumers do not get, as it is only in devDependencies.`,
        remedy: 'Move it to dependencies or peerDependencies, or keep its types out of what the package exports.',
      });
    }
  }
}
