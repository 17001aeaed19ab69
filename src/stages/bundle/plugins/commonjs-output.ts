import type { Plugin, PluginContext, RenderedChunk } from 'rollup';
import { edit } from '../../../base/ast';
import { groupBy } from '../../../base/group-by';
import { commonJsBody, factoryBody, generatedLines, generatedStatements } from '../interop/chunk-body';
import { exportEarly, isInCycle, readNamespacesLate } from '../interop/cycles';
import { declareOwnNamespace, ownNamespaceNames } from '../interop/own-namespace';
import { unbindCalls } from '../interop/unbound-calls';
import { hintsFor, spareModuleMark, spellGetters } from '../interop/visible-names';
import type { JobContext } from '../job/context';
import { runOrder } from '../order/graph';
import { unfollowedNames } from '../sources/packages';
import { commonJsEntryOf } from './commonjs-names';

type Chunks = Record<string, RenderedChunk>;

const withThis = new WeakMap<Chunks, Set<string>>();

/** The chunks and packages that may export a function which looks at its `this`: their own, or one that they import. */
function mayUseThis(rollup: PluginContext, chunks: Chunks): Set<string> {
  const known = withThis.get(chunks);
  if (known) return known;
  const hasThis = (id: string): boolean => /\bthis\b/.test(rollup.getModuleInfo(id)?.code ?? '');
  const links = Object.values(chunks).flatMap(({ fileName, imports }) => imports.map((name) => ({ name, fileName })));
  const importers = groupBy(links, ({ name }) => name);
  const holders = [...importers.keys()].filter((name) => chunks[name]?.moduleIds.some(hasThis) ?? true);
  const found = new Set(runOrder(holders, (name) => importers.get(name)?.map(({ fileName }) => fileName) ?? []));
  withThis.set(chunks, found);
  return found;
}

/** Mends where the code that Rollup writes between chunks and packages does not behave as ES modules do. */
export function chunkInterop({ job, linker }: JobContext): Plugin | undefined {
  if (job.format === 'system') return undefined;
  return {
    name: 'chunk-interop',
    renderChunk: {
      // Before any other plugin changes the code, so that the modules can still be found in it.
      order: 'pre',
      handler(code, chunk, { format, preserveModules }, { chunks }) {
        const isModule = format === 'es' || format === 'cjs';
        const isCyclic = (isModule || format === 'amd') && isInCycle(chunk, chunks);
        const id = chunk.facadeModuleId ?? '';
        const ownNames = isModule && preserveModules ? ownNamespaceNames(this, id) : [];
        // Rolldown itself takes care of calls into packages.
        const namesFrom = (from: string): string[] =>
          ((linker === 'rollup' || from in chunks) &&
            mayUseThis(this, chunks).has(from) &&
            chunk.importedBindings[from]) ||
          [];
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
          const generated = isCyclic && isModule ? generatedStatements(ast, code, chunk) : [];
          if (isCyclic) readNamespacesLate(text, ast, generated);
          if (!hasRequires) return;
          const body = format === 'cjs' ? commonJsBody(ast, chunk) : factoryBody(ast, chunk);
          unbindCalls(text, body, { namesFrom, isChunk: (name) => name in chunks });
          spareModuleMark(text, body.statements);
          if (!isCyclic) return;
          const program = { ...ast, body: body.statements as typeof ast.body };
          exportEarly(text, program, isModule ? generated : generatedLines(body.statements, code, chunk));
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
        // See interop/passed-on.ts.
        const mayHide = context.separation.modules.size > 0 && !whole && code.includes('defineProperties(exports');
        const hidden = mayHide ? exports.filter((name) => name[0] !== '*') : (whole?.names ?? []);
        const names = new Set([...hidden, ...starred.flat().filter((one) => !exports.includes(one))]);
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
