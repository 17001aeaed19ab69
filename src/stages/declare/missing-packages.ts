import { isBuiltin } from 'node:module';
import type { BuildContext } from '../bundle/job/context';
import { matcher } from '../bundle/job/externals';
import { relativeTo } from '../../base/paths';
import { declares, findInstalled, isRuntimeDependency, packageNameOf, readManifest } from '../project/package-json';
import type { Graph } from './graph';
import { typesPackageOf } from './inlined';

/** Each package that the public types import, with the first source that does. */
export function importedPackages({ plan }: BuildContext, graph: Graph): Map<string, string> {
  const importers = new Map<string, string>();
  for (const source of graph.reach(plan.types.map((entry) => graph.sourceOfEntry(entry.source)))) {
    const file = graph.get(source);
    for (const reference of file.references.filter(({ kind }) => kind === 'import')) {
      const link = graph.link(file, reference);
      const name = link && 'specifier' in link && !isBuiltin(link.specifier) && packageNameOf(link.specifier);
      if (name && !importers.has(name)) importers.set(name, source);
    }
  }
  return importers;
}

/** Why consumers do not get a package, and what else than inlining it would help. */
function lackOf(
  { project: { root, pkg, options } }: BuildContext,
  name: string,
  importer: string,
): [string, string] | undefined {
  const names = [name, typesPackageOf(name)];
  const [folder] = names.flatMap((one) => findInstalled(importer, one) ?? findInstalled(root, one) ?? []);
  // The packages of a private project are as good as published to those who use it.
  if (folder && readManifest(folder).private === true && pkg.private !== true) return ['it is private', 'publish it'];
  if (name === pkg.name || names.some((one) => isRuntimeDependency(pkg, one))) return undefined;
  const declared = names.find((one) => declares(pkg, one));
  if (declared) return ['it is only in devDependencies', `move ${declared} to dependencies or peerDependencies`];
  const isMeant = matcher(options.external)(name);
  return folder && !isMeant
    ? ['package.json does not declare it', 'add it to dependencies or peerDependencies']
    : undefined;
}

/** Where consumers lack a package that the types import, TypeScript quietly makes `any` of all that comes from it. */
export function warnOfMissingPackages(context: BuildContext, importers: ReadonlyMap<string, string>): void {
  for (const [name, importer] of importers) {
    const [reason, otherwise] = lackOf(context, name, importer) ?? [];
    if (!reason) continue;
    context.warn({
      where: relativeTo(context.project.root, importer),
      problem: `the public types import "${name}", which consumers do not get, as ${reason}.`,
      remedy: `To ship its types with yours, add to package.json: "tsx-pack": { "inline": [${JSON.stringify(name)}] }\nOr ${otherwise}.`,
    });
  }
}
