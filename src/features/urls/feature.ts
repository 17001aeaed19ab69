import path from 'node:path';
import type { Plugin } from 'rollup';
import type { Feature, JobContext } from '../../stages/bundle/job/context';
import { PROPERTY, type UrlsMeta } from './reference';
import type { Addresses } from './addresses';

/**
 * A path is only known once Rollup has put its module in a chunk. So `transform` leaves a property of `import.meta` in
 * its place, and Rollup asks for the value of each that survives tree-shaking. The rest travels in the module's `meta`,
 * as one job may render what another has linked.
 */
function plugin(context: JobContext): Plugin {
  let addresses: Addresses | undefined;
  let folder = context.job.dir;
  return {
    name: 'urls',
    async transform(code, id) {
      if (!code.includes('import.meta') || !path.isAbsolute(id)) return null;
      return (await import('./find')).findReferences(this, context, code, id);
    },
    async renderStart({ dir, file }) {
      folder = path.resolve(dir ?? path.dirname(file ?? '.'));
      const modules = [...this.getModuleIds()].map((id) => this.getModuleInfo(id)?.meta as UrlsMeta);
      const references = modules.flatMap((meta) => meta.urls ?? []);
      if (references.length > 0) addresses = await (await import('./addresses')).addressesFor(context, references);
    },
    resolveImportMeta: {
      order: 'pre',
      handler(property, { moduleId, chunkId }) {
        if (!property?.startsWith(PROPERTY)) return null;
        const reference = (this.getModuleInfo(moduleId)?.meta as UrlsMeta).urls?.[
          Number(property.slice(PROPERTY.length))
        ];
        return reference && addresses ? JSON.stringify(addresses.of(reference, path.join(folder, chunkId))) : null;
      },
    },
    generateBundle(_output, bundle) {
      for (const chunk of addresses ? Object.values(bundle) : []) {
        const ids = chunk.type === 'chunk' ? chunk.moduleIds : [];
        const references = ids.flatMap((id) => (this.getModuleInfo(id)?.meta as UrlsMeta | undefined)?.urls ?? []);
        for (const one of references) if (one.isComputed) addresses?.check(one, path.join(folder, chunk.fileName));
      }
    },
  };
}

/** Ships the files that `new URL('./x', import.meta.url)` points at. */
export const urls: Feature = { plugins: { module: plugin } };
