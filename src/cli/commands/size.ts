import type { Command } from './command';
import { buildFirstSpec } from '../../stages/project/options/specs/proof';
import { boolean, either, string, text, toggle } from '../../stages/project/options/specs/spec';
import { invocationSpecs, runSpecs, type InvocationOptions } from '../../stages/project/options/specs/run';

interface Flags extends InvocationOptions {
  limit?: string;
  update?: boolean;
  json?: boolean;
  html?: boolean | string;
  build?: boolean;
  raw?: boolean;
  silent?: boolean;
}

const TREEMAP = 'size-treemap.html';

export const command: Command<Flags> = {
  flags: {
    limit: text('Fail if importing all of an entry costs more than this, such as 5kB'),
    update: toggle('Write the snapshot that later runs and builds compare with', { short: 'u' }),
    json: toggle('Print the result as JSON'),
    html: {
      schema: either(boolean, string),
      flag: 'optional',
      help: `Write a treemap, to ${TREEMAP} or to a given path`,
    },
    build: buildFirstSpec,
    raw: runSpecs.raw,
    silent: runSpecs.silent,
    ...invocationSpecs,
  },
  examples: ['size', 'size --limit 5kB', 'size --update', 'size --html'],
  async run({ flags: { limit, update, json, html, build, raw, silent, ...inline } }) {
    const [{ measurePackage }, { printSizes, sizesAsJson }, { printJsonFailure }] = await Promise.all([
      import('../../tools/size'),
      import('../print/size'),
      import('../print/json-failure'),
    ]);
    const settings = { limit, update, build, html: html === true ? TREEMAP : html || undefined };
    const result = await measurePackage(inline, settings).catch(json ? printJsonFailure : undefined);
    if (json) console.log(sizesAsJson(result));
    else printSizes(result, { raw, silent });
    return result.ok ? 0 : 1;
  },
};
