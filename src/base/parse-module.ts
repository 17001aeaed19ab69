import type { Program } from 'estree';
import type { PluginContext } from 'rollup';
import { isImportedFile } from './imported-files';

/** A module's syntax tree. Undefined for one that is no JavaScript yet, which is a later plugin's business. */
export function parseModule(rollup: PluginContext, code: string, id: string): Program | undefined {
  if (isImportedFile(id) || id.endsWith('.json')) return undefined;
  try {
    return rollup.parse(code, { allowReturnOutsideFunction: true });
  } catch {
    return undefined;
  }
}
