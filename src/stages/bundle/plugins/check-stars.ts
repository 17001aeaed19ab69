import { isBuiltin } from 'node:module';
import type { Plugin } from 'rollup';
import { spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { parseModule } from '../../../base/parse-module';
import { isRequiredAsEsModule } from '../interop/package-default';
import type { JobContext } from '../job/context';
import { sourcePlace } from '../job/source-place';

/** Node's `import` finds the names that a CommonJS file passes on only in another CommonJS file. This warns of the rest. */
export function checkStars(context: JobContext): Plugin | undefined {
  const { project, plan, job, warn } = context;
  const forNode = plan.jobs
    .flatMap(({ format, entries }) => (format === 'esm' ? entries : []))
    .filter(({ field }) => /^(publishConfig\.)?(exports|main)/.test(field));
  const imported = job.entries.filter(({ source }) => !forNode.some((one) => one.source === source));
  if (job.format !== 'cjs' || imported.length === 0) return undefined;
  const hidesNames = (specifier: string): boolean =>
    isBuiltin(specifier) ||
    context.once(`is-es-module:${specifier}`, () => isRequiredAsEsModule(project.root, specifier));
  const places = new Map<string, string>();
  return {
    name: 'check-stars',
    transform(code, id) {
      if (!isOwnCode(project.root, id) || !/\*\s*from\s*['"][^.]/.test(code)) return null;
      for (const node of parseModule(this, code, id)?.body ?? []) {
        const specifier = node.type === 'ExportAllDeclaration' && !node.exported && String(node.source.value);
        if (!specifier || specifier.startsWith('.') || !hidesNames(specifier)) continue;
        const where = sourcePlace(this, project.root, { id, code }, spanOf(node).start);
        places.set(specifier, [where, places.get(specifier) ?? where].sort()[0] ?? where);
      }
      return null;
    },
    renderChunk(_, { facadeModuleId, exports }) {
      for (const [specifier, where] of imported.some(({ source }) => source === facadeModuleId) ? places : []) {
        if (!exports.includes(`*${specifier}`)) continue;
        warn({
          where,
          problem: `Node's import of the CommonJS build cannot see the names from ${specifier}, which is not CommonJS.`,
          remedy: 'List the names in place of the *, or name an ES module under "import" in "exports".',
        });
      }
      return null;
    },
  };
}
