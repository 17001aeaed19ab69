import path from 'node:path';
import type { Plugin } from 'rollup';
import type { JobContext } from '../job/context';
import { isStandalone } from '../job/externals';

const BOUNDARY = /^use (client|server)$/;

/** Gives each `'use client'` and `'use server'` module a chunk of its own. header.ts writes the directive back. */
export function directives({ job }: JobContext): Plugin {
  const chunkNames = new Map<string, string>();
  return {
    name: 'directives',
    transform(code, id) {
      if (!code.includes('use client') && !code.includes('use server')) return null;
      let boundary: string | undefined;
      try {
        boundary = this.parse(code)
          .body.map((node) => ('directive' in node ? node.directive : ''))
          .find((directive) => BOUNDARY.test(directive));
      } catch {
        // It is not JavaScript yet: a later plugin's business.
      }
      if (!boundary) return null;
      if (!isStandalone(job) && job.moduleSuffix === undefined) {
        const name = path.basename(id).replace(/\..*/, '');
        chunkNames.set(id, name);
        // As an entry point, it shares what it imports through further chunks, not through the entry that imports it.
        if (!this.getModuleInfo(id)?.isEntry && !job.entries.some(({ source }) => source === id)) {
          this.emitFile({ type: 'chunk', id, name, preserveSignature: 'allow-extension' });
        }
      }
      return { meta: { directives: { boundary } } };
    },
    outputOptions(output) {
      if (chunkNames.size === 0 || output.preserveModules || output.inlineDynamicImports || output.manualChunks)
        return null;
      const taken = new Set<string>();
      const unique = (name: string): string => (taken.has(name) ? unique(`${name}_`) : (taken.add(name), name));
      const names = new Map([...chunkNames].sort().map(([id, name]) => [id, unique(name)]));
      return { ...output, onlyExplicitManualChunks: true, manualChunks: (id) => names.get(id) };
    },
  };
}
