import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Program } from 'estree';
import type { ModuleInfo, PluginContext } from 'rollup';
import { behindStandIn, isStandIn } from '../../../base/stand-ins';
import { findInstalled, packageNameOf, readManifest } from '../../project/package-json';
import type { PackageKind } from '../order/conflicts';
import type { Graph, GraphModule } from '../order/graph';
import type { JobContext } from './context';
import { directivesOf, entrySource } from './directive';

export function moduleInfos(rollup: PluginContext): ModuleInfo[] {
  return [...rollup.getModuleIds()].flatMap((id) => rollup.getModuleInfo(id) ?? []);
}

/** What Rollup has linked, in the terms of order/graph.ts. */
export function linkedGraph(rollup: PluginContext, { job, once, separation }: JobContext): Graph {
  const { modules: separate, original } = separation;
  const infos = moduleInfos(rollup).filter(({ id }) => !isStandIn(id));
  const modules = infos.map(
    ({ id, code, isExternal, isIncluded, importedIds, dynamicallyImportedIds }, at): GraphModule => {
      // Only Rolldown's modules tell.
      const { mayAwait } = infos[at] as Pick<GraphModule, 'mayAwait'>;
      const [imports, lazyImports] = [importedIds.map(behindStandIn), dynamicallyImportedIds];
      const isKept = Boolean(isIncluded) || separate.has(id);
      return { id, imports, lazyImports, code: isExternal ? undefined : (code ?? ''), isKept, mayAwait };
    },
  );
  // A separate module, or one with a directive, may be an entry to Rollup only.
  const isLoaded = (info: ModuleInfo): boolean =>
    info.isEntry &&
    (original?.entries.includes(info.id) ?? true) &&
    (directivesOf(info).length === 0 || job.entries.some(({ source }) => source === entrySource(info.id)));
  const trees = once('syntax-trees', () => new Map<string, Program>());
  return {
    modules: new Map(modules.map((one) => [one.id, one])),
    entries: infos
      .filter(isLoaded)
      .map(({ id }) => id)
      .sort(),
    separate,
    parse(code) {
      if (!trees.has(code)) trees.set(code, rollup.parse(code, { jsx: true }));
      return trees.get(code) as Program;
    },
  };
}

export function packageKind(context: JobContext, specifier: string): PackageKind {
  if (isBuiltin(specifier)) return 'builtin';
  const { root } = context.project;
  const name = packageNameOf(specifier);
  return context.once(`package-kind:${name}`, () => {
    const folder = findInstalled(root, name);
    context.addInput(path.join(folder ?? path.join(root, 'node_modules', name), 'package.json'));
    return folder && readManifest(folder).sideEffects === false ? 'quiet' : 'unknown';
  });
}
