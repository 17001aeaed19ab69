import path from 'node:path';
import type { Plugin, PluginContext, RenderedChunk } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import { edit } from '../../../base/ast';
import { findPureCalls } from '../babel/pure-calls';
import type { JobContext } from '../job/context';
import { gatherChunks } from '../purity/gather';
import { findGroups, joinGroup, mayHaveGroups } from '../purity/statics';

/** Which files package.json's `sideEffects` names. As in webpack, a pattern without a slash matches in any folder. */
async function effectsMatcher({ project: { pkg, root } }: JobContext): Promise<(file: string) => boolean> {
  if (!Array.isArray(pkg.sideEffects) || pkg.sideEffects.length === 0) return () => false;
  const { default: picomatch } = await import('picomatch');
  const patterns = pkg.sideEffects
    .filter(Boolean)
    .map((one) => (one.includes('/') ? one.replace(/^\.\//, '') : `**/${one}`));
  const matches = picomatch(patterns, { dot: true });
  return (file) =>
    matches(relativeTo(root, file)) || matches(relativeTo(root, file).replace(/\.([cm]?)tsx?$/, '.$1js'));
}

/** Where the modules with effects stand in the chunk. Undefined if one cannot be found, as after minifying. */
function rangesOf(code: string, chunk: RenderedChunk, ids: readonly string[]): [number, number][] | undefined {
  const texts = ids.map((id) => chunk.modules[id]?.code?.trim() ?? '').filter(Boolean);
  const ranges = texts.map((text): [number, number] => [code.indexOf(text), code.lastIndexOf(text) + text.length]);
  return ranges.some(([start]) => start < 0) ? undefined : ranges;
}

/** Tells by an offset whether the code there may be marked. Undefined if none of the chunk may be. */
async function freePlaces(
  rollup: PluginContext,
  context: JobContext,
  code: string,
  chunk: RenderedChunk,
  dir: string,
): Promise<((offset: number) => boolean) | undefined> {
  const hasEffects = await context.once('sideEffects', () => effectsMatcher(context));
  if (hasEffects(path.resolve(dir, chunk.fileName))) return undefined;
  // A module that exports nothing is there for its effects, whatever package.json says.
  const isOnlyEffects = (id: string): boolean =>
    isOwnCode(context.project.root, id) && rollup.getModuleInfo(id)?.exports?.length === 0;
  const effectful = chunk.moduleIds.filter((id) => (path.isAbsolute(id) && hasEffects(id)) || isOnlyEffects(id));
  const spared = rangesOf(code, chunk, effectful);
  return spared && ((at) => !spared.some(([start, end]) => start <= at && at < end));
}

interface Pass {
  name: string;
  order: 'pre' | 'post';
  marksCalls: boolean;
  joinsGroups: boolean;
}

function marker(context: JobContext, { name, order, marksCalls, joinsGroups }: Pass): Plugin {
  const gather = gatherChunks();
  const isTrusted = context.project.pkg.sideEffects === false;
  return {
    name,
    renderChunk: {
      order,
      async handler(code, chunk, { dir = context.job.dir }, { chunks }) {
        const ast = this.parse(code);
        const load = gather({ fileName: chunk.fileName, code, ast }, chunks);
        const isFree = await freePlaces(this, context, code, chunk, dir);
        if (!isFree) return null;
        let calls = marksCalls ? findPureCalls(ast, code).filter(isFree) : [];
        const hasGroups = joinsGroups && mayHaveGroups(ast, code);
        const loaded = hasGroups || (calls.length > 0 && !isTrusted) ? await load() : undefined;
        if (!isTrusted) calls = calls.filter((at) => loaded?.scope.source.verdicts.get(at));
        const groups = hasGroups && loaded ? findGroups(ast, loaded) : [];
        return edit(code, (text) => {
          for (const group of groups)
            if (isFree(group.start) && isFree(group.end - 1)) joinGroup(text, group, context.job.minify);
          for (const at of calls) text.appendRight(at, code[at - 1] === '/' ? ' /*#__PURE__*/' : '/*#__PURE__*/');
        });
      },
    },
  };
}

/**
 * Marks the calls that initialise top-level values as pure, so that consumers can drop the exports they do not use.
 * It comes last, so that neither our Rollup nor any minifier drops a call because of it. Only classes, namespaces and
 * enums are joined before a minifier, which would scatter their statements.
 */
export function annotatePureCalls(context: JobContext): Plugin[] {
  const { job, project } = context;
  const isForBundlers = job.format === 'esm' && job.formatName !== 'esm-browser';
  if (!isForBundlers || project.pkg.sideEffects === true || job.entries.every((entry) => entry.executable)) return [];
  const passes: Pass[] = [{ name: 'annotate-pure-calls', order: 'post', marksCalls: true, joinsGroups: !job.minify }];
  if (job.minify) passes.push({ name: 'join-statics', order: 'pre', marksCalls: false, joinsGroups: true });
  return passes.map((pass) => marker(context, pass));
}
