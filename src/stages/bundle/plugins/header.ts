import type { Plugin } from 'rollup';
import { edit } from '../../../base/ast';
import { textsAround } from '../job/banner-names';
import type { JobContext } from '../job/context';
import { directivesOf, entrySource, shebangIn } from '../job/directive';

/** Writes what has to open or close a file, after every minifier: the shebang, the banner, directives, the footer. */
export function header(context: JobContext): Plugin {
  const { job } = context;
  return {
    name: 'header',
    renderChunk: {
      order: 'post',
      handler(code, { isEntry, facadeModuleId, moduleIds }) {
        const source = entrySource(facadeModuleId);
        const shebang = shebangIn(code);
        const isBin = isEntry && job.entries.some((entry) => entry.executable && entry.source === source);
        const owner = moduleIds.length === 1 ? [source, moduleIds[0]] : [source];
        const directives = new Set(owner.flatMap((id) => (id ? directivesOf(this.getModuleInfo(id)) : [])));
        const { banner, footer } = textsAround(this, context, code);
        const lines = [
          isBin && !shebang && '#!/usr/bin/env node',
          banner,
          ...[...directives].map((one) => `${one};`),
        ].filter(Boolean);
        if (lines.length === 0 && !footer) return null;
        return edit(code, (text) => {
          text.appendLeft(shebang.length, lines.map((line) => `${line}\n`).join(''));
          if (footer) text.append(`\n${footer}`);
        });
      },
    },
  };
}
