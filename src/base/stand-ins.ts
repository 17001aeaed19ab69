import type { PluginContext } from 'rollup';

// To the modules that import it, a separate module is an external one, with an id of its own. Whatever walks Rollup's
// graph has to look through that. stages/bundle/job/separation.ts tells which modules are separate, and why.

const SUFFIX = '?separate';

export function standInFor(id: string): string {
  return id + SUFFIX;
}

export function isStandIn(id: string): boolean {
  return id.endsWith(SUFFIX);
}

/** The module that an id stands in for, or else the id itself. */
export function behindStandIn(id: string): string {
  return isStandIn(id) ? id.slice(0, -SUFFIX.length) : id;
}

/** The modules that name one in an import or export statement. */
export function staticImporters(rollup: Pick<PluginContext, 'getModuleInfo'>, id: string): string[] {
  return [id, standInFor(id)].flatMap((one) => rollup.getModuleInfo(one)?.importers ?? []);
}
