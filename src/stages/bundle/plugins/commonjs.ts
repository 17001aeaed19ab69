import { isBuiltin } from 'node:module';
import createPlugin from '@rollup/plugin-commonjs';
import type { Program } from 'estree';
import type { LoadHook, Plugin, TransformHook } from 'rollup';
import { findGlobals } from '../../../base/ast';
import { isInstalled, isJavaScript, isTypeScript } from '../../../base/file-kinds';
import { isRelative } from '../../project/resolve';
import { requiredBy } from '../interop/chunk-body';
import { helpersIdFor, isHelpersId } from '../interop/required-helpers';
import { requiredModule, requiredModuleOf } from '../interop/required-module';
import { requiredPackage } from '../interop/required-package';
import type { JobContext } from '../job/context';
import { externalOption, isSwappedForBrowsers } from '../job/externals';
import { TSLIB } from '../job/helper-ids';
import { compilesToCommonJs, hasModuleSyntax, hasRequire, MODULE_LINE } from '../job/module-kind';
import { mentionedBy, mentionedFiles, requiredFiles, writtenText } from '../sources/own';

/** Code without one of these cannot be CommonJS, so it need not be parsed. */
const MAY_BE_COMMONJS = /\b(require|module|exports|global)\b(?! \w)|\btypeof (require|module|exports)\b/;

/** What one of the project's modules does in the CommonJS way. */
interface Survey {
  /** It has no import or export statement. */
  isScript: boolean;
  exports: boolean;
  usesGlobal: boolean;
  requires: { specifier: string; isLazy: boolean }[];
}

function survey(ast: Program, code: string): Survey {
  const uses = (...names: string[]): boolean => findGlobals(ast, code, names).length > 0;
  const requires = findGlobals(ast, code, ['require']).flatMap(([, call, ...above]) => {
    const specifier = requiredBy(call);
    return specifier === undefined ? [] : { specifier, isLazy: above.some(({ type }) => /Function|Try/.test(type)) };
  });
  return { isScript: !hasModuleSyntax(ast), exports: uses('module', 'exports'), usesGlobal: uses('global'), requires };
}

/** Links CommonJS modules: bundled packages, the project's own, and TypeScript's `export =` and `import = require`. */
export function commonjs(context: JobContext): Plugin {
  const { project, job, memo } = context;
  const isExternal = externalOption(context);
  // Where the output has a `require`, one of an external package stays a call, and so runs when the source would.
  const staysACall = (id: string, importer: string | undefined): boolean =>
    isBuiltin(id) && job.format === 'esm'
      ? !isSwappedForBrowsers(context, id, importer)
      : hasRequire(job) && !isRelative(id) && isExternal(id, importer);
  /** The plugin asks about a `require` as it reads a module, and does not say which. */
  let reading: string | undefined;
  const plugin = createPlugin({
    extensions: ['.js', '.jsx', '.ts', '.tsx', '.cts', '.mts'],
    transformMixedEsModules: true,
    requireReturnsDefault: (id) => (isHelpersId(id) ? 'namespace' : id.endsWith('.json')),
    // The plugin's stand-in always throws. The real `require` works in Node, and in a consumer's bundler.
    ignoreDynamicRequires: true,
    ignore: (id) => staysACall(id, reading),
    // A file that is required inside `try` still has to be bundled.
    ignoreTryCatch: (id) => !isRelative(id),
  });

  const required = new Set<string>();
  const helpersOf = new Map<string | undefined, string | undefined>();

  const isEntry = (id: string): boolean => job.entries.some(({ source }) => source === id);
  /** To an ES module that imports from it, such a file has a default export, whatever its code does. */
  const isCjsFile = (id: string): boolean =>
    id.endsWith('.cjs') &&
    !isEntry(id) &&
    mentionedFiles(context).some(
      (file) => !compilesToCommonJs(project, file) && mentionedBy(context, file, 'takes').includes(id),
    );

  /** The plugin passes over code that has none of the words of CommonJS. `tsc` gives such a `.cjs` file the mark. */
  function asCommonJs(code: string, id: string): string {
    const isMarked = id.endsWith('.cjs') && project.tsconfig.compilerOptions.allowJs;
    return `${code}\n${isMarked ? `Object.defineProperty(exports, '__esModule', { value: true });` : '// module'}`;
  }

  function needsPlugin(found: Survey, id: string): boolean {
    // A script that is required has to wait for the call, though it exports nothing.
    if (found.isScript && (found.exports || required.has(id))) return true;
    if (found.isScript && found.usesGlobal && !isEntry(id) && !isTypeScript(id)) return true;
    // Without a `require`, a lazy one of a package cannot become an import, which would load it at once.
    return found.requires.some(({ specifier, isLazy }) => {
      const isBundled = isRelative(specifier) || !isExternal(specifier, id);
      return isBundled || (!staysACall(specifier, id) && (!isLazy || found.isScript));
    });
  }

  const transform = plugin.transform as TransformHook;
  return {
    ...plugin,
    resolveId: {
      order: 'pre',
      async handler(specifier, importer, options) {
        if (!(options.custom?.['node-resolve'] as { isRequire?: boolean } | undefined)?.isRequire) return null;
        const found = await this.resolve(specifier, importer, options);
        if (found) required.add(found.id);
        return (found?.id === TSLIB && helpersOf.get(importer)) || found;
      },
    },
    load(id, ...rest) {
      const usual = (): ReturnType<LoadHook> => (plugin.load as LoadHook).call(this, id, ...rest);
      const source = requiredModuleOf(project.root, id);
      if (source) return requiredModule(this, source).then((code) => code ?? usual());
      return requiredPackage(context, id) ?? usual();
    },
    transform(code, id, ...rest) {
      const isOwn = !isInstalled(project.root, id) && !id.startsWith('\0') && (isTypeScript(id) || isJavaScript(id));
      const find = (): Survey => survey(this.parse(code, { allowReturnOutsideFunction: true }), code);
      // An import may reach a script before its `require` has been read.
      if (isOwn && !MODULE_LINE.test(code) && (isCjsFile(id) || requiredFiles(context).has(id))) required.add(id);
      const isSuspect = required.has(id) || MAY_BE_COMMONJS.test(code);
      const isUntouched = isOwn && !(isSuspect && needsPlugin(memo(`commonjs:${id}:${code.length}`, code, find), id));
      if (isUntouched) return { meta: { commonjs: { isCommonJS: false } } };
      if (isOwn && code.includes('tslib') && context.exists(id))
        helpersOf.set(id, helpersIdFor(code, writtenText(context, id)));
      reading = id;
      return transform.call(this, isOwn && !MAY_BE_COMMONJS.test(code) ? asCommonJs(code, id) : code, id, ...rest);
    },
  };
}
