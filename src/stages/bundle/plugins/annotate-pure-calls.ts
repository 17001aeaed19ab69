import path from 'node:path';
import type { Plugin, PluginContext, RenderedChunk } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import { edit } from '../../../base/ast';
import { findPureCalls } from '../babel/pure-calls';
import type { JobContext } from '../job/context';

/** An enum of constants as the compiler writes it: a statement that bundlers have to keep, until it gives a value. */
const ENUM =
  /^var ([\w$]+);\n\(function \(([\w$]+)\) \{\n(?:(?: +\2\[(?:\2\["\w+"\] = -?[\d.]+|"\w+")\] = "[^"\n]*";| +(?:\/\/|\/?\*).*)\n)+\}\)\(\1 \|\| \(\1 = \{\}\)\);$/gm;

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

/**
 * Marks the calls that initialise top-level values as pure, so that consumers can drop the exports they do not use.
 * It comes last, so that neither our Rollup nor any minifier drops a call because of it.
 */
export function annotatePureCalls(context: JobContext): Plugin | undefined {
  const { job, project } = context;
  const isForBundlers = job.format === 'esm' && job.formatName !== 'esm-browser';
  if (!isForBundlers || project.pkg.sideEffects === true || job.entries.every((entry) => entry.executable))
    return undefined;
  // A module that exports nothing is there for its effects, whatever package.json says.
  const isOnlyEffects = (rollup: PluginContext, id: string): boolean =>
    isOwnCode(project.root, id) && rollup.getModuleInfo(id)?.exports?.length === 0;
  return {
    name: 'annotate-pure-calls',
    renderChunk: {
      order: 'post',
      async handler(code, chunk, { dir = job.dir }) {
        const hasEffects = await context.once('sideEffects', () => effectsMatcher(context));
        if (hasEffects(path.resolve(dir, chunk.fileName))) return null;
        const effectful = chunk.moduleIds.filter(
          (id) => (path.isAbsolute(id) && hasEffects(id)) || isOnlyEffects(this, id),
        );
        const spared = rangesOf(code, chunk, effectful);
        if (!spared) return null;
        const isFree = (at: number): boolean => !spared.some(([start, end]) => start <= at && at < end);
        const calls = findPureCalls(this.parse(code), code).filter(isFree);
        const enums = [...code.matchAll(ENUM)].filter(({ index }) => isFree(index));
        if (calls.length === 0 && enums.length === 0) return null;
        return edit(code, (text) => {
          for (const at of calls) text.appendRight(at, code[at - 1] === '/' ? ' /*#__PURE__*/' : '/*#__PURE__*/');
          for (const { index, 0: whole, 1: name = '', 2: inner } of enums) {
            const semicolon = index + `var ${name}`.length;
            text.update(semicolon, semicolon + ';\n'.length, ' = /*#__PURE__*/');
            text.update(
              index + whole.lastIndexOf('})('),
              index + whole.length,
              `    return ${inner};\n})(${name} || {});`,
            );
          }
        });
      },
    },
  };
}
