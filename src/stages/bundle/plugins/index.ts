import type { Plugin } from 'rollup';
import type { JobContext, Slot, Step } from '../job/context';
import { alias } from './alias';
import { annotatePureCalls } from './annotate-pure-calls';
import { assignFields } from './assign-fields';
import { babel } from './babel';
import { checkBoundaries } from './check-boundaries';
import { checkCts } from './check-cts';
import { checkDefaults } from './check-defaults';
import { checkExports } from './check-exports';
import { checkImports } from './check-imports';
import { checkOrder } from './check-order';
import { checkReflection } from './check-reflection';
import { checkStarCycles } from './check-star-cycles';
import { chooseStars } from './choose-stars';
import { chunks } from './chunks';
import { commonjs } from './commonjs';
import { commonjsNames } from './commonjs-names';
import { chunkInterop, visibleNames } from './commonjs-output';
import { devExpression } from './dev-expression';
import { directives } from './directives';
import { expandBarrels } from './expand-barrels';
import { exportAssignment } from './export-assignment';
import { freeGlobals } from './free-globals';
import { functionNames } from './function-names';
import { header } from './header';
import { helpers } from './helpers';
import { importMeta } from './import-meta';
import { json } from './json';
import { keepBoundaries } from './keep-boundaries';
import { keepEffects } from './keep-effects';
import { keepJsx, parsingJsx } from './keep-jsx';
import { loadOnce } from './load-once';
import { lodash } from './lodash';
import { looseOutput } from './loose-output';
import { lowerSyntax } from './lower-syntax';
import { mainCheck } from './main-check';
import { nameCycleStars } from './name-cycle-stars';
import { namespaceThis } from './namespace-this';
import { nodeResolve } from './node-resolve';
import { nodeShims } from './node-shims';
import { passOn } from './pass-on';
import { readSources } from './read-sources';
import { replace } from './replace';
import { resolveSources } from './resolve-sources';
import { separateModules } from './separate-modules';
import { typescript } from './typescript';
import { umdRequires } from './umd-requires';

function features(slot: Slot): Step {
  return (context) => context.features.flatMap(({ plugins }) => plugins?.[slot]?.(context) ?? []);
}

/** The pipeline, in order. Hooks find plugins by name, so the names are a promise: see docs/hooks.md. */
export function pluginsFor(context: JobContext): Plugin[] {
  const plugins = [
    // Find and load.
    keepJsx,
    alias,
    features('load'),
    helpers,
    resolveSources,
    nodeResolve,
    typescript,
    readSources,
    json,
    // Rewrite each module.
    babel,
    assignFields,
    features('source'),
    devExpression,
    keepEffects,
    checkDefaults,
    checkReflection,
    checkCts,
    expandBarrels,
    nameCycleStars,
    chooseStars,
    namespaceThis,
    lodash,
    replace,
    directives,
    keepBoundaries,
    checkBoundaries,
    mainCheck,
    exportAssignment,
    checkOrder,
    commonjsNames,
    commonjs,
    nodeShims,
    importMeta,
    lowerSyntax,
    features('module'),
    freeGlobals,
    // Shape and check the bundle.
    separateModules,
    chunks,
    passOn,
    checkStarCycles,
    checkImports,
    checkExports,
    // Finish each chunk.
    umdRequires,
    chunkInterop,
    looseOutput,
    loadOnce,
    functionNames,
    features('chunk'),
    visibleNames,
    annotatePureCalls,
    header,
  ].flatMap((plugin) => plugin(context) ?? []);
  return context.job.keepsJsx ? plugins.map(parsingJsx) : plugins;
}
