import path from 'node:path';
import type { Plugin, PluginContext } from 'rollup';
import { readText } from '../../base/read-text';
import { RUNTIME } from './runtime';
import { isImportedFile, isStylesheet, splitQuery } from '../../base/imported-files';
import type { Imports } from './outputs';
import type { Feature, JobContext } from '../../stages/bundle/job/context';

function isJavaScriptNow(rollup: PluginContext, code: string): boolean {
  try {
    rollup.parse(code);
    return true;
  } catch {
    return false;
  }
}

/** Imports of stylesheets, images, fonts, text and bytes. It runs last, to leave to a hook's plugins what they take. */
function plugin(context: JobContext): Plugin {
  const { project, job } = context;
  const imports = context.once<Imports>('styles:imports', () => ({ byJob: new Map(), foreign: false }));
  const writeStylesheets = (): void =>
    context.once('styles:finish', () =>
      context.onFinish(async () => (await import('./outputs')).styleOutputs(context, imports)),
    );
  const { style, exports, publishConfig } = project.pkg;
  if (JSON.stringify([style, exports, publishConfig]).includes('.css"')) writeStylesheets();

  const modules = (): Promise<typeof import('./modules')> => import('./modules');
  const onDisk = new Map<string, string>();
  const extracted = new Set<string>();
  let injects = false;
  return {
    name: 'styles',
    resolveId(specifier, importer, options) {
      if (RUNTIME.has(specifier)) return specifier;
      if (!importer || !isImportedFile(specifier)) return null;
      return modules().then(({ resolveFileImport }) => resolveFileImport(this, context, specifier, importer, options));
    },
    load: {
      order: 'post',
      async handler(id) {
        if (RUNTIME.has(id)) return RUNTIME.get(id);
        const { file, query } = splitQuery(id);
        if (!isImportedFile(id) || !path.isAbsolute(file) || !context.exists(file)) return null;
        context.addInput(file);
        // Other plugins get no chance to rewrite the text that a query asks for.
        const text = query
          ? ''
          : isStylesheet(file)
            ? (await import('./read')).readInput(context, file)
            : readText(file);
        onDisk.set(id, text);
        return text;
      },
    },
    transform: {
      order: 'post',
      async handler(code, id) {
        const { file, query } = splitQuery(id);
        if (!isImportedFile(id) || !(path.isAbsolute(file) || isStylesheet(file))) return null;
        const isChanged = code !== onDisk.get(id);
        if (isChanged && isJavaScriptNow(this, code)) {
          imports.foreign ||= isStylesheet(file);
          return null;
        }
        const made = await (await modules()).moduleFor(context, id, isChanged && !query ? code : undefined);
        if (made.css === 'external') extracted.add(id);
        injects ||= made.css === 'inline';
        return { code: made.code, map: { mappings: '' }, moduleSideEffects: made.css === 'inline' };
      },
    },
    async buildEnd(error) {
      if (error || extracted.size === 0) return;
      imports.byJob.set(job, (await import('./order')).importOrder(this, job, extracted));
      writeStylesheets();
    },
    async generateBundle(_output, bundle) {
      if (injects) (await modules()).warnOfDroppableChunks(context, bundle);
    },
  };
}

/** Makes CSS of the Sass or Less that a plugin loads, before any plugin sees it. They expect that from Vite. */
function virtualSheets(context: JobContext): Plugin {
  return {
    name: 'virtual-styles',
    transform: {
      order: 'pre',
      async handler(code, id) {
        if (!/\.(s[ac]ss|less)$/.test(id) || context.exists(id)) return null;
        return { code: await (await import('./virtual')).toCss(context, id, code), map: { mappings: '' } };
      },
    },
  };
}

export const styles: Feature = {
  plugins: {
    load: (context) => [plugin(context), ...(context.project.options.plugins ? [virtualSheets(context)] : [])],
  },
};
