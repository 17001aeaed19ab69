import path from 'node:path';
import type { PluginContext } from 'rollup';
import { isJavaScript, isTypeScript } from '../../../base/file-kinds';
import type { Link } from '../../../base/module-links';
import { starredFrom, starredPackages } from '../order/entangled';
import type { Graph } from '../order/graph';
import { Names } from '../order/scopes';
import type { JobContext } from './context';
import { Declined } from './declined';
import { linkedGraph } from './linked-graph';

/** Whether another module takes a name from this one that only running a CommonJS module behind it can give. */
function hasUnlistedNames(graph: Graph, names: Names, id: string): boolean {
  const isUnlisted = (link: Link | string): boolean => {
    if (typeof link === 'string' || link.id !== id || names.module(id)?.exports.has(link.name)) return false;
    const meaning = names.exportOf(link);
    return meaning.kind === 'variable' && meaning.owner === id && meaning.values.length === 0;
  };
  return [...graph.modules.values()].some(({ id: importer, imports }) => {
    const module = imports.includes(id) ? names.module(importer) : undefined;
    return module && [...module.imports.values(), ...module.exports.values()].some(isUnlisted);
  });
}

/** Asks that the job be linked again, with those of the modules separate that can be. False if it will not be. */
export function askSeparation(rollup: PluginContext, context: JobContext, ids: readonly string[]): boolean {
  const { job, project, linker, separation } = context;
  if (linker === 'rolldown') throw new Declined('it passes names on through modules that need files of their own');
  const graph = separation.original ?? linkedGraph(rollup, context);
  const names = new Names(graph);

  function canBeSeparate(id: string): boolean {
    const info = rollup.getModuleInfo(id);
    if (!info || info.isExternal || !path.isAbsolute(id) || !(isJavaScript(id) || isTypeScript(id))) return false;
    if (info.syntheticNamedExports || (info.meta.commonjs as { isCommonJS?: unknown })?.isCommonJS) return false;
    // Its file would replace `module.exports`, which those that required it in a cycle do not see.
    if (job.format === 'cjs' && project.options.exportEquals && String(info.exports) === 'default') return false;
    return !hasUnlistedNames(graph, names, id);
  }

  // Past a module that stayed joined, a package's names would arrive later than in the sources.
  const passers = ids.flatMap((id) => starredFrom(graph, id)).filter((id) => starredPackages(graph, id).length > 0);
  const all = [...new Set([...ids, ...passers])].filter(canBeSeparate);
  return separation.ask(all, graph);
}
