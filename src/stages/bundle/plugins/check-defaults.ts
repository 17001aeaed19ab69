import { isBuiltin } from 'node:module';
import type { Node } from 'estree';
import type { Plugin } from 'rollup';
import { spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { isImportedFile } from '../../../base/imported-files';
import { followsNodeModules } from '../../project/compiler-defaults';
import { isRelative } from '../../project/resolve';
import { isNamed } from '../interop/chunk-body';
import { hasDefaultOneDown } from '../interop/package-default';
import type { JobContext } from '../job/context';
import { esmSpecifier } from '../job/external-names';
import { externalOption } from '../job/externals';
import { sourcePlace } from '../job/source-place';

/** The specifier of each statement that may import a default. The syntax tree has the last word. */
const MAY_TAKE_DEFAULT = /(?:\bimport\s+[\w$]+|\bdefault\b)[^'";]*?\bfrom\s*['"]([^'"]+)['"]/g;

function takesDefault(node: Node): boolean {
  if (node.type === 'ImportDefaultSpecifier') return true;
  return isNamed(
    node.type === 'ImportSpecifier' ? node.imported : 'local' in node && 'exported' in node ? node.local : null,
    'default',
  );
}

/** Warns of a default import that Node gives one value in the ES module build, and another in CommonJS. */
export function checkDefaults(context: JobContext): Plugin | undefined {
  const { project, plan, job, once, warn } = context;
  // Only bundlers read the `module` field, and they agree with the CommonJS build.
  const isForNode =
    job.formatName !== 'esm-browser' &&
    job.entries.some(({ field }) => /^(publishConfig\.)?(exports|main|bin)/.test(field));
  const hasTwin = plan.jobs.some(({ format, interop }) => format === 'cjs' && interop !== 'default');
  const isWrittenAsCommonJs = /^(commonjs|node\w+)$/.test(project.tsconfig.compilerOptions.module ?? '');
  const other = hasTwin ? 'the CommonJS build' : isWrittenAsCommonJs && 'the CommonJS of tsc';
  if (job.format !== 'esm' || !isForNode || !other || followsNodeModules(project)) return undefined;
  const isExternal = externalOption(context);

  async function differs(specifier: string, importer: string): Promise<boolean> {
    if (isRelative(specifier) || isBuiltin(specifier) || isImportedFile(specifier) || !isExternal(specifier, importer))
      return false;
    const written = esmSpecifier(context, specifier);
    return once(`default-one-down:${written}`, () => hasDefaultOneDown(project.root, written, context));
  }

  return {
    name: 'check-defaults',
    async transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      for (const [, specifier = ''] of code.matchAll(MAY_TAKE_DEFAULT)) {
        if (!(await differs(specifier, id))) continue;
        for (const node of this.parse(code, { allowReturnOutsideFunction: true }).body) {
          if (!('specifiers' in node) || node.source?.value !== specifier || !node.specifiers.some(takesDefault))
            continue;
          warn({
            where: sourcePlace(this, project.root, { id, code }, spanOf(node).start),
            problem: `the default import of ${specifier} differs between formats: in Node, the ES module build gets all of module.exports, and ${other} gets exports.default.`,
            remedy: `Use a named import, or bundle the package with --inline ${specifier}, or set "module": "nodenext" and write .default.`,
          });
        }
      }
      return null;
    },
  };
}
