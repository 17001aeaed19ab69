import path from 'node:path';
import type { Plugin } from 'rollup';
import { edit } from '../../../base/ast';
import { findInstalled, packageNameOf, readManifest } from '../../project/package-json';
import { isInCycle } from '../interop/cycles';
import { importRequired } from '../interop/imported-requires';
import type { JobContext } from '../job/context';
import { runOrder } from '../order/graph';
import { importedFile, isEsModuleFile, requiredFile } from '../sources/package-files';

/**
 * A consumer's bundler takes in what an ES module imports, and may leave to Node what it requires. A package that is
 * loaded both ways would run twice. So where an import has loaded the very same file, `require` takes it from there.
 */
export function loadOnce(context: JobContext): Plugin | undefined {
  const { job, project } = context;
  if (job.format !== 'esm' || job.target !== 'node') return undefined;

  function isOneCommonJsFile(specifier: string): boolean {
    const file = importedFile(project.root, specifier, context);
    if (!file || !/\.c?js$/.test(file) || isEsModuleFile(file)) return false;
    // A bundler would import another file than Node does.
    const { module, exports = '' } = readManifest(findInstalled(project.root, packageNameOf(specifier)) ?? '');
    if (module || JSON.stringify(exports).includes('"module"')) return false;
    return requiredFile(file, file) === requiredFile(path.join(project.root, 'package.json'), specifier);
  }

  return {
    name: 'load-once',
    renderChunk(code, chunk, { format }, { chunks }) {
      // Only in such a file do bundlers agree with Node that a default import is all of `module.exports`.
      const hasNodeRules = chunk.fileName.endsWith('.mjs') || project.pkg.type === 'module';
      if (format !== 'es' || !hasNodeRules || !code.includes('createRequire')) return null;
      const importsOf = (name: string): string[] => chunks[name]?.imports ?? [];
      const loaded = isInCycle(chunk, chunks) ? chunk.imports : runOrder(chunk.imports, importsOf);
      const isImported = (specifier: string): boolean => loaded.includes(specifier) && isOneCommonJsFile(specifier);
      return edit(code, (text) => importRequired(text, this.parse(code), isImported));
    },
  };
}
