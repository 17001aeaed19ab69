import path from 'node:path';
import type { EmittedChunk, InputOptions as RolldownInput, OutputOptions as RolldownOutput } from 'rolldown';
import type { OutputOptions, PreRenderedChunk } from 'rollup';
import { Declined } from '../job/declined';
import type { Scan } from '../scan';
import { ownId, rolldownId, withOwnIds } from './ids';

/** The name and the module of each input. */
function inputsOf({ options: { input = [] }, entries }: Scan): [name: string, id: string][] {
  const isNamed = typeof input === 'object' && !Array.isArray(input);
  const named = isNamed ? Object.entries(input) : [input].flat().map((one) => [path.parse(one).name, one] as const);
  return named.map(([name, source]) => [name, entries.get(source)?.id ?? source]);
}

/**
 * Rolldown takes our chunks only if entries may export more than their sources do. An emitted entry can still say that
 * it must not, so with such chunks the inputs are emitted.
 */
export function emittedInputs(
  scan: Scan,
  { manualChunks, entryFileNames = '[name].js' }: OutputOptions,
): EmittedChunk[] {
  return (manualChunks ? inputsOf(scan) : []).map(([name, id]) => {
    const chunk = { name, facadeModuleId: id, isEntry: true } as PreRenderedChunk;
    const pattern = typeof entryFileNames === 'string' ? entryFileNames : entryFileNames(chunk);
    const fileName = pattern.replaceAll('[name]', name);
    return { type: 'chunk', id: rolldownId(id), name, fileName, preserveSignature: 'strict' };
  });
}

/** What Rolldown leaves out of a CommonJS entry that was emitted. `names` are its exports, with each `export *`. */
export function markOfEmitted({ manualChunks, format, exports, esModule }: OutputOptions, names: string[]): string {
  if (!manualChunks || format !== 'cjs' || names.length === 0) return '';
  if (exports === 'auto' && names.join() === 'default')
    throw new Declined('an entry that shares chunks has to be its own default export');
  const isMarked = esModule === true || (esModule === 'if-default-prop' && names.includes('default'));
  return isMarked ? `Object.defineProperty(exports, '__esModule', { value: true });` : '';
}

/** Rolldown only links: it reads no config, defines nothing, and resolves and rewrites nothing. */
export function inputOptions(scan: Scan, { manualChunks }: OutputOptions, root: string): RolldownInput {
  return {
    input: Object.fromEntries(manualChunks ? [] : inputsOf(scan).map(([name, id]) => [name, rolldownId(id)])),
    preserveEntrySignatures: manualChunks ? 'allow-extension' : 'strict',
    cwd: root,
    platform: 'neutral',
    tsconfig: false,
    context: 'undefined',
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
  // Rolldown would put a file in front of an entry that is in a group, and gives an entry a chunk of its own anyway.
  const unshared = inputsOf(scan).filter(([, id]) => scan.modules.get(id)?.importers.length === 0);
  const ofEntries = new Set(unshared.map(([, id]) => manualChunks(id, graph)));
  const name = (id: string): string | null => {
    const given = scan.modules.has(ownId(id)) ? manualChunks(ownId(id), graph) : null;
    return given && !ofEntries.has(given) ? given : null;
  };
  return { includeDependenciesRecursively: false, groups: [{ name, debugName: 'chunks' }] };
}

function namer(given: OutputOptions['entryFileNames']): RolldownOutput['entryFileNames'] {
  return typeof given === 'function' ? (chunk) => given(withOwnIds(chunk) as unknown as PreRenderedChunk) : given;
}

export function outputOptions(output: OutputOptions, scan: Scan): RolldownOutput {
  const { format, dir, name, extend, exports, esModule, globals, paths, sourcemap, strict } = output;
  const { assetFileNames, preserveModules, preserveModulesRoot } = output;
  const isWrapped = format === 'umd' || format === 'iife';
  return {
    ...({ format, dir, name, extend, exports, esModule, globals, paths, sourcemap } as RolldownOutput),
    ...({ assetFileNames, preserveModules, preserveModulesRoot } as RolldownOutput),
    entryFileNames: namer(output.entryFileNames),
    chunkFileNames: namer(output.chunkFileNames),
    ...([...scan.modules.keys()].some((id) => id !== rolldownId(id)) && { sourcemapPathTransform: ownId }),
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
