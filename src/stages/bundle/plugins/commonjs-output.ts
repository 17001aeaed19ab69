import type { Plugin, PluginContext, RenderedChunk } from 'rollup';
import { edit } from '../../../base/ast';
import { commonJsBody, factoryBody, generatedStatements } from '../interop/chunk-body';
import { exportEarly, isInCycle, readNamespacesLate } from '../interop/cycles';
import { declareOwnNamespace, ownNamespaceNames } from '../interop/own-namespace';
import { unbindCalls } from '../interop/unbound-calls';
import { hintsFor, spareModuleMark, spellGetters } from '../interop/visible-names';
import type { JobContext } from '../job/context';
import { unfollowedNames } from '../sources/packages';
import { commonJsEntryOf } from './commonjs-names';

type Chunks = Record<string, RenderedChunk>;

/** The names that a chunk takes from another or from a package, if a function among them could look at its `this`. */
function namesThatMayUseThis(rollup: PluginContext, chunk: RenderedChunk, chunks: Chunks, from: string): string[] {
  const mayUseThis = chunks[from]?.moduleIds.some((id) => /\bthis\b/.test(rollup.getModuleInfo(id)?.code ?? ''));
  return mayUseThis === false ? [] : (chunk.importedBindings[from] ?? []);
}

/** Mends where the code that Rollup writes between chunks and packages does not behave as ES modules do. */
export function chunkInterop({ job }: JobContext): Plugin | undefined {
  if (job.format === 'system') return undefined;
  return {
    name: 'chunk-interop',
    renderChunk: {
      // Before any other plugin changes the code, so that the modules can still be found in it.
      order: 'pre',
      handler(code, chunk, { format, preserveModules }, { chunks }) {
        const isModule = format === 'es' || format === 'cjs';
        const isCyclic = isModule && isInCycle(chunk, chunks);
        const id = chunk.facadeModuleId ?? '';
        const ownNames = isModule && preserveModules ? ownNamespaceNames(this, id) : [];
        const namesFrom = (from: string): string[] => namesThatMayUseThis(this, chunk, chunks, from);
        const imported = new Set(chunk.imports.flatMap(namesFrom));
        const mayCall =
          imported.size > 0 || chunk.exports.some((name) => name[0] === '*') || /\bexports\.[\w$]+[(`?]/.test(code);
        const hasRequires = format !== 'es' && format !== 'system';
        if (!isCyclic && ownNames.length === 0 && !(hasRequires && mayCall)) return null;

        const ast = this.parse(code);
        return edit(code, (text) => {
          if (ownNames.length > 0) {
            const source = this.getModuleInfo(id)?.code ?? '';
            const file = { fileName: chunk.fileName, format, source: { ast: this.parse(source), code: source } };
            declareOwnNamespace(text, ast, ownNames, file);
          }
          const generated = isCyclic ? generatedStatements(ast, code, chunk) : [];
          if (isCyclic) readNamespacesLate(text, ast, generated);
          if (!hasRequires) return;
          const body = format === 'cjs' ? commonJsBody(ast, chunk) : factoryBody(ast, chunk);
          unbindCalls(text, body, { namesFrom, isChunk: (name) => name in chunks });
          spareModuleMark(text, body.statements);
          if (isCyclic) exportEarly(text, ast, generated);
        });
      },
    },
  };
}

/** Lets Node's `import` see every name of a CommonJS file. It comes after the minifier, which would hide them again. */
export function visibleNames(context: JobContext): Plugin | undefined {
  const { job } = context;
  if (job.format !== 'cjs') return undefined;
  return {
    name: 'visible-names',
    renderChunk: {
      order: 'post',
      async handler(code, { facadeModuleId, exports }) {
        if (facadeModuleId === null) return null;
        const whole = commonJsEntryOf(this.getModuleInfo(facadeModuleId));
        const stars = exports.filter((name) => name.length > 1 && name[0] === '*').map((name) => name.slice(1));
        const starred = await Promise.all(stars.map((one) => unfollowedNames(this, context, one)));
        const names = new Set([...(whole?.names ?? []), ...starred.flat().filter((one) => !exports.includes(one))]);
        const hints = hintsFor([...names], [...stars, ...(whole?.packages ?? [])]);
        const hasGetters = /Object\.defineProperty\(exports,\s*["'`](?!__esModule)/.test(code);
        if (!hints && !hasGetters) return null;
        return edit(code, (text) => {
          if (hasGetters) spellGetters(text, this.parse(code), job.minify);
          if (hints) text.append(`${code.trimEnd().endsWith(';') ? '' : '\n;'}\n${hints}`);
        });
      },
    },
  };
}
