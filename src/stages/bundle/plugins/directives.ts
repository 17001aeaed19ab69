import path from 'node:path';
import type { Plugin } from 'rollup';
import { isJavaScript, isOwnCode, isTypeScript } from '../../../base/file-kinds';
import type { JobContext } from '../job/context';
import { BOUNDARY, directivesIn } from '../job/directive';
import { hasGlobals, isStandalone } from '../job/externals';
import { isCommonJs } from '../job/module-kind';
import { sourcePlace } from '../job/source-place';
import { mentionedFiles, writtenText } from '../sources/own';

/** Whether a framework can come by a file for pages through package.json, and would not find a directive at its top. */
function misleadsFrameworks(context: JobContext, directive: string): boolean {
  const { job, exists } = context;
  const textOf = (file: string): string => (exists(file) ? writtenText(context, file) : '');
  const mayHaveChunks = (): boolean =>
    !hasGlobals(job) && mentionedFiles(context).some((file) => /\bimport\s*\(/.test(textOf(file)));
  return job.entries.some(
    ({ field, source }) =>
      /^(publishConfig\.)?(exports|imports|main|module|browser)\b/.test(field) &&
      (!directivesIn(textOf(source)).some(({ text }) => text === directive) || mayHaveChunks()),
  );
}

/**
 * Notes the directives that a module starts with, such as `'use client'`, and makes the module an entry.
 * chunks.ts gives it a chunk of its own, and header.ts writes the directives back.
 */
export function directives(context: JobContext): Plugin {
  const { job, project, separation, warn } = context;
  return {
    name: 'directives',
    transform(code, id) {
      const found = directivesIn(code);
      if (found.length === 0) return null;
      let isOfCommonJs: boolean;
      try {
        const ast = this.parse(code, { allowReturnOutsideFunction: true, jsx: isJavaScript(id) || isTypeScript(id) });
        isOfCommonJs = isCommonJs(ast, code);
      } catch {
        // It is not JavaScript yet: a later plugin's business.
        return null;
      }
      const isEntry = this.getModuleInfo(id)?.isEntry || job.entries.some(({ source }) => source === id);
      const noted = { meta: { directives: { found: found.map(({ text }) => text) } } };
      if (isEntry || separation.modules.has(id) || job.moduleSuffix !== undefined) return noted;
      if (!isStandalone(job) && !isOfCommonJs) {
        // As an entry point, it shares what it imports through further chunks, not through the entry that imports it.
        const name = path.basename(id).replace(/\..*/, '');
        this.emitFile({ type: 'chunk', id, name, preserveSignature: 'allow-extension' });
        return noted;
      }
      for (const { text, at } of isOwnCode(project.root, id) ? found : []) {
        const isBoundary = isStandalone(job) && BOUNDARY.test(text);
        if (isBoundary && !misleadsFrameworks(context, text)) continue;
        const [why, remedy] = isStandalone(job)
          ? [
              `the ${job.formatName} format joins this module with others`,
              isBoundary
                ? 'A framework may load this file. Name it only in "unpkg" or "jsdelivr", or move the directive to the entry.'
                : 'Move it to the entry, or leave that format out.',
            ]
          : ['a CommonJS module becomes a function in the bundle', 'Write this module with import and export.'];
        const where = sourcePlace(this, project.root, { id, code }, at);
        warn({ where, problem: `the directive ${text} is dropped, as ${why}.`, remedy });
      }
      return null;
    },
  };
}
