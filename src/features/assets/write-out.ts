import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { FlattenMap, encodedMap, type EncodedSourceMap, type Section } from '@jridgewell/trace-mapping';
import { UserError } from '../../base/errors';
import type { Asset } from '../../stages/project/options/specs/styles';
import { relativeTo } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import type { OutputFile } from '../../base/outputs';
import type { Input } from './inputs';

export interface Finished {
  input: Input;
  asset: Asset;
  executable: boolean;
}

/** A step's map, with its sources as seen from the output. */
function mapOf(root: string, { input, asset }: Finished, target: string): EncodedSourceMap {
  let map: unknown;
  try {
    map = JSON.parse(typeof asset.map === 'string' ? asset.map : JSON.stringify(asset.map));
  } catch {
    // The error below says it.
  }
  if (!isRecord(map) || typeof map.mappings !== 'string' || !Array.isArray(map.sources)) {
    const remedy = 'Return a version 3 map, as an object or as JSON, or none.';
    throw new UserError(relativeTo(root, input.source), 'a step returned a "map" that is no source map.', remedy);
  }
  const locate = (source: unknown): string => {
    if (typeof source !== 'string' || source === '' || source === input.path) return input.source;
    return source.startsWith('file:') ? fileURLToPath(source) : path.resolve(path.dirname(input.source), source);
  };
  const sources = map.sources.map((source) => relativeTo(path.dirname(target), locate(source)));
  return { names: [], ...map, version: 3, sourceRoot: undefined, sources, mappings: map.mappings };
}

function mapComment(target: string): string {
  const url = `sourceMappingURL=${encodeURIComponent(path.basename(target))}.map`;
  if (target.endsWith('.css')) return `\n/*# ${url} */\n`;
  return /\.[cm]?js$/.test(target) ? `\n//# ${url}\n` : '';
}

/** One output, made of one part or several, and its map. Each text starts on a line of its own. */
export function filesFor(root: string, target: string, parts: readonly Finished[]): OutputFile[] {
  const chunks: Uint8Array[] = [];
  const sections: Section[] = [];
  let line = 0;
  for (const [index, part] of parts.entries()) {
    const { content, map } = part.asset;
    const needsBreak = typeof content === 'string' && index < parts.length - 1 && /[^\n]$/.test(content);
    const chunk = typeof content === 'string' ? Buffer.from(needsBreak ? `${content}\n` : content) : content;
    if (map) sections.push({ offset: { line, column: 0 }, map: mapOf(root, part, target) });
    if (parts.length > 1) line += chunk.filter((byte) => byte === 0x0a).length;
    chunks.push(chunk);
  }
  const executable = parts.length === 1 && parts[0]?.executable;
  const content = Buffer.concat(chunks);
  if (sections.length === 0) return [{ path: target, content, kind: 'asset', executable }];
  const map = { ...encodedMap(new FlattenMap({ version: 3, sections })), file: path.basename(target) };
  return [
    { path: target, content: Buffer.concat([content, Buffer.from(mapComment(target))]), kind: 'asset', executable },
    { path: `${target}.map`, content: JSON.stringify(map), kind: 'map' },
  ];
}
