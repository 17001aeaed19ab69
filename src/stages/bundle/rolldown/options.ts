import type { InputOptions as RolldownInput, OutputOptions as RolldownOutput } from 'rolldown';
import type { OutputOptions } from 'rollup';
import { Declined } from '../job/declined';
import type { Scan } from '../scan';

/** Rolldown only links: it reads no config, defines nothing, and resolves and rewrites nothing. */
export function inputOptions({ options, entries }: Scan, root: string): RolldownInput {
  const idOf = (source: string): string => entries.get(source)?.id ?? source;
  const { input = [] } = options;
  return {
    input:
      typeof input === 'string'
        ? idOf(input)
        : Array.isArray(input)
          ? input.map(idOf)
          : Object.fromEntries(Object.entries(input).map(([name, source]) => [name, idOf(source)])),
    cwd: root,
    platform: 'neutral',
    tsconfig: false,
    context: 'undefined',
    preserveEntrySignatures: 'strict',
    makeAbsoluteExternalsRelative: false,
    treeshake: {
      propertyReadSideEffects: 'always',
      propertyWriteSideEffects: 'always',
      unknownGlobalSideEffects: true,
    },
    // A constant that is read too early has to throw.
    optimization: { inlineConst: false },
    experimental: { attachDebugInfo: 'none' },
  };
}

function splitting({ inlineDynamicImports, manualChunks }: OutputOptions, scan: Scan): RolldownOutput['codeSplitting'] {
  if (inlineDynamicImports) return false;
  if (!manualChunks) return undefined;
  if (typeof manualChunks !== 'function') throw new Declined('a plugin lists its chunks');
  const graph = scan.contextOf({ name: 'manual-chunks' });
  const name = (id: string): string | null => (scan.modules.has(id) && manualChunks(id, graph)) || null;
  return { includeDependenciesRecursively: false, groups: [{ name, debugName: 'chunks' }] };
}

export function outputOptions(output: OutputOptions, scan: Scan): RolldownOutput {
  const { format, dir, name, extend, exports, esModule, globals, paths, sourcemap, strict } = output;
  const { entryFileNames, chunkFileNames, assetFileNames, preserveModules, preserveModulesRoot } = output;
  const isWrapped = format === 'umd' || format === 'iife';
  return {
    ...({ format, dir, name, extend, exports, esModule, globals, paths, sourcemap } as RolldownOutput),
    ...({ entryFileNames, chunkFileNames, assetFileNames, preserveModules, preserveModulesRoot } as RolldownOutput),
    codeSplitting: splitting(output, scan),
    // Rolldown's own would stand outside the wrapper, and so reach every script that this one is joined with.
    strict: format === 'cjs' && strict !== false,
    intro: isWrapped && strict !== false ? "'use strict';" : undefined,
    minify: false,
    minifyInternalExports: false,
    polyfillRequire: false,
    generatedCode: { symbols: false },
  };
}
