import type { Plugin } from 'rollup';
import { edit } from '../../../base/ast';
import type { JobContext } from '../job/context';
import { directiveOf } from '../job/directive';

/** Writes what has to open or close a file, after every minifier: the shebang, the banner, a directive, the footer. */
export function header({ job }: JobContext): Plugin {
  return {
    name: 'header',
    renderChunk: {
      order: 'post',
      handler(code, { isEntry, facadeModuleId, moduleIds }) {
        const source = facadeModuleId?.replace(/\?commonjs-entry$/, '');
        const shebang = /^#!.*\n/.exec(code)?.[0] ?? '';
        const isBin = isEntry && job.entries.some((entry) => entry.executable && entry.source === source);
        const owner = moduleIds.length === 1 ? [source, moduleIds[0]] : [source];
        const directive = owner.map((id) => id && directiveOf(this.getModuleInfo(id))).find(Boolean);
        const lines = [isBin && !shebang && '#!/usr/bin/env node', job.banner, directive && `'${directive}';`].filter(
          Boolean,
        );
        if (lines.length === 0 && !job.footer) return null;
        return edit(code, (text) => {
          text.appendLeft(shebang.length, lines.map((line) => `${line}\n`).join(''));
          if (job.footer) text.append(`\n${job.footer}`);
        });
      },
    },
  };
}
