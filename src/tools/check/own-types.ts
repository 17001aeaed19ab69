import { isRecord } from '../../base/read-text';
import type { PackageJson } from '../../stages/project/types';
import { cleanPath } from '../consumer/manifest';
import { exportMap, isScript } from '../consumer/subpaths';

/**
 * The JSON to paste over the conditions in `exports` that give `file` the declarations of another format.
 * Undefined unless they are plain paths, with one "types" for all.
 */
export function withOwnTypes(manifest: PackageJson, file: string): string | undefined {
  const isIt = (target: unknown): boolean => typeof target === 'string' && cleanPath(target) === file;
  for (const [key, value] of Object.entries(exportMap(manifest) ?? {})) {
    const { types, ...conditions } = isRecord(value) ? value : {};
    const targets = Object.values(conditions);
    if (typeof types !== 'string' || !targets.some(isIt) || targets.some((one) => typeof one !== 'string')) continue;
    const lines = Object.entries(conditions as Record<string, string>).map(([condition, target]) => {
      const own = isIt(target) ? target.replace(/\.([cm]?)js$/, '.d.$1ts') : types;
      const path = JSON.stringify(target);
      const typed = isScript(target) ? `{ "types": ${JSON.stringify(own)}, "default": ${path} }` : path;
      return `  ${JSON.stringify(condition)}: ${typed}`;
    });
    return `${JSON.stringify(key)}: {\n${lines.join(',\n')}\n}`;
  }
  return undefined;
}
