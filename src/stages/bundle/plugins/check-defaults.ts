import { isBuiltin } from 'node:module';
import type { Plugin } from 'rollup';
import { spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { isImportedFile } from '../../../base/imported-files';
import { followsNodeModules } from '../../project/compiler-defaults';
import { isRelative } from '../../project/resolve';
import { defaultReads, type DefaultRead } from '../interop/default-reads';
import { hasDefaultOneDown } from '../interop/package-default';
import type { JobContext } from '../job/context';
import { esmSpecifier } from '../job/external-names';
import { externalOption } from '../job/externals';
import { sourcePlace } from '../job/source-place';

/** The specifier of each statement or `import()` that may take a default. The syntax tree has the last word. */
const MAY_TAKE_DEFAULT =
  /(?:(?:\bimport\s+[\w$]+|\bdefault\b|\*\s*as\b)[^'";]*?\bfrom|\bimport\s*\((?:\s*\/\*[^]*?\*\/)*)\s*['"]([^'"]+)['"]/g;

/** Warns of a default import that Node gives one value in the ES module build, and another in CommonJS or System. */
export function checkDefaults(context: JobContext): Plugin | undefined {
  const { project, plan, job, once, warn } = context;
  // Only bundlers read the `module` field, and they agree with the CommonJS build.
  const isForNode =
    job.formatName !== 'esm-browser' &&
    job.entries.some(({ field }) => /^(publishConfig\.)?(exports|main|bin)/.test(field));
  const hasTwin = plan.jobs.some(({ format, interop }) => format === 'cjs' && interop !== 'default');
  const { module = '' } = project.tsconfig.compilerOptions;
  const isWrittenAsCommonJs = /^(commonjs|node\w+)$/.test(module);
  const other = hasTwin ? 'the CommonJS build' : isWrittenAsCommonJs && 'the CommonJS of tsc';
  const checksImports = job.format === 'esm' && isForNode && other && !followsNodeModules(project);
  // An import() stays one in every format. Only under this setting does tsc make a require of it.
  const checksLazy = module === 'commonjs' && (job.format !== 'esm' || isForNode);
  const isSystem = job.format === 'system';
  if (!checksImports && !checksLazy && !isSystem) return undefined;
  const isExternal = externalOption(context);

  async function differs(specifier: string, importer: string): Promise<boolean> {
    if (isRelative(specifier) || isBuiltin(specifier) || isImportedFile(specifier) || !isExternal(specifier, importer))
      return false;
    const written = esmSpecifier(context, specifier);
    return once(`default-one-down:${written}`, () => hasDefaultOneDown(project.root, written, context));
  }

  function problemOf({ specifier, isLazy }: DefaultRead): string {
    if (isSystem)
      return `the default import of ${specifier} differs between formats: in the system build, the loader decides whether it is all of module.exports or exports.default.`;
    const [ours, theirs] = isLazy ? ['import()', 'the CommonJS of tsc'] : ['the ES module build', other];
    return `the default import of ${specifier} differs between formats: in Node, ${ours} gets all of module.exports, and ${theirs} gets exports.default.`;
  }

  return {
    name: 'check-defaults',
    async transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      const differing = new Set<string>();
      for (const [whole, specifier = ''] of code.matchAll(MAY_TAKE_DEFAULT)) {
        // Off a namespace, the default is read by its name, or by those to whom the namespace is exported.
        const isNamespace = /^(\*|import\s*\()/.test(whole);
        if (isNamespace && !/\bdefault\b|\bexport\s*\*\s*as\b/.test(code)) continue;
        if (await differs(specifier, id)) differing.add(specifier);
      }
      for (const read of differing.size > 0
        ? defaultReads(this.parse(code, { allowReturnOutsideFunction: true }))
        : []) {
        if (!differing.has(read.specifier) || !(isSystem || (read.isLazy ? checksLazy : checksImports))) continue;
        warn({
          where: sourcePlace(this, project.root, { id, code }, spanOf(read.node).start),
          problem: problemOf(read),
          remedy: `Use a named import, or bundle the package with --inline ${read.specifier}${isSystem ? '' : ', or set "module": "nodenext" and write .default'}.`,
        });
      }
      return null;
    },
  };
}
