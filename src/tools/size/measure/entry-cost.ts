import { TraceMap } from '@jridgewell/trace-mapping';
import { minify } from 'rolldown/utils';
import type { OutputChunk } from 'rollup';
import { isInstalled } from '../../../base/file-kinds';
import { isFile, relativeTo } from '../../../base/paths';
import type { Project } from '../../../stages/project';
import { readText } from '../../../base/read-text';
import { sizesOf } from './compress';
import { ConsumerBundler } from './consumer';
import { findEffects } from './effects';
import type { Entry } from './outputs';
import { slicer } from './slice';
import { UNMAPPED, readMap, sharesOf, sourceLabel, traceBack, type Position } from './source-map';
import type { EntryCost, Sizes } from './types';

/** How many bundles may wait for the minifier and the compressors, which work in other threads. */
const IN_FLIGHT = 8;

async function minified(code: string, sourcemap = false): Promise<{ code: string; map?: TraceMap }> {
  const result = await minify('bundle.js', code, {
    module: true,
    sourcemap,
    codegen: { removeWhitespace: true, legalComments: 'none' },
  });
  const text = result.code.replace(/export\s*\{\s*\};?\s*$/, '').trimEnd();
  return { code: text, map: result.map ? new TraceMap({ ...result.map, version: 3 }) : undefined };
}

async function costOf({ code }: OutputChunk): Promise<Sizes> {
  return sizesOf((await minified(code)).code);
}

/** Follows a position in a consumer's bundle back to the built file, and from there to the user's source. */
function tracer(root: string, { map }: OutputChunk): (position: Omit<Position, 'source'>) => Position | undefined {
  const bundleMap = map ? new TraceMap(map.toString()) : undefined;
  if (bundleMap && map) bundleMap.resolvedSources = map.sources;
  const maps = new Map<string, TraceMap | undefined>();
  return (position) => {
    const built = traceBack(bundleMap, position);
    if (!built || isInstalled(root, built.source) || !isFile(built.source)) return built;
    if (!maps.has(built.source)) maps.set(built.source, readMap(built.source, readText(built.source)));
    return traceBack(maps.get(built.source), built) ?? built;
  };
}

/** What a consumer pays for all of an entry, for each of its exports alone, and for none. */
export async function measureEntry(project: Project, entry: Entry, withShares: boolean): Promise<EntryCost> {
  const { root } = project;
  const bundler = new ConsumerBundler(project, entry.file, entry.target);
  const whole = await bundler.bundle(
    entry.shakes
      ? ['export * from', ...(entry.hasDefault ? ['export { default } from'] : [])]
      : ['export { default } from'],
    { sourcemap: withShares },
  );
  const small = await minified(whole.code, withShares);
  const traceWhole = tracer(root, whole);
  const origin = (position: Position): string => {
    const source = traceWhole(position)?.source;
    return source ? sourceLabel(root, source) : UNMAPPED;
  };
  const all = await sizesOf(small.code);
  const cost: EntryCost = {
    subpath: entry.subpath,
    file: relativeTo(root, entry.file),
    shakes: entry.shakes,
    all,
    nothing: all,
    exports: [],
    effects: [],
    external: [...bundler.external].sort(),
    shares: small.map && sharesOf(small.code, small.map, origin),
  };
  if (!entry.shakes) return cost;

  const empty = await bundler.bundle(['import'], { sourcemap: true });
  const traceEmpty = tracer(root, empty);
  cost.nothing = await costOf(empty);
  if (cost.nothing.raw > 0) {
    cost.effects = findEffects(empty.code, (position) => {
      const found = traceEmpty(position);
      return found ? `${sourceLabel(root, found.source)}:${found.line}:${found.column + 1}` : cost.file;
    });
  }

  const slice = bundler.entryCode === undefined ? undefined : slicer(bundler.entryCode);
  const costs: Promise<EntryCost['exports'][number]>[] = [];
  // Rollup lists the `export *` of a package that is left out as `*name`.
  for (const name of whole.exports.filter((one) => !one.startsWith('*')).sort()) {
    const chunk = await bundler.bundle([`export { ${JSON.stringify(name)} as a } from`], { entryCode: slice?.(name) });
    costs.push(costOf(chunk).then((sizes) => ({ name, ...sizes })));
    await costs.at(-IN_FLIGHT);
  }
  return { ...cost, exports: await Promise.all(costs) };
}
