import type { CheckSettings } from '../../tools/check';
import type { Command } from './command';
import { boolean, either, listOf, number, oneOrMany, string, toggle } from '../../stages/project/options/specs/spec';
import { invocationSpecs, runSpecs, type InvocationOptions } from '../../stages/project/options/specs/run';

interface Flags extends CheckSettings, InvocationOptions {
  json?: boolean;
  silent?: boolean;
}

export const command: Command<Flags> = {
  flags: {
    fix: toggle('Make the safe repairs to package.json'),
    json: toggle('Print the result as JSON'),
    strict: toggle('Fail on warnings too'),
    build: toggle('Bring the outputs up to date first', { default: true }),
    skip: { schema: oneOrMany(string), flag: 'list', help: 'Subpaths not to load in Node' },
    dom: { schema: either(boolean, string), flag: 'optional', help: 'Give a DOM to every subpath, or to those named' },
    ignore: { schema: listOf(string), flag: 'list', help: 'Findings to leave out, by kind or as kind:subject' },
    timeout: { schema: number, flag: 'number', help: 'Seconds that one export may take to load', default: 20 },
    silent: runSpecs.silent,
    ...invocationSpecs,
  },
  examples: ['check', 'check --fix', 'check --dom ./widget --skip ./worker', 'check --no-build --strict --json'],
  async run({ flags: { json, silent, cwd, config, profile, ...settings } }) {
    if (typeof settings.dom === 'string') settings.dom = settings.dom.split(',');
    const [{ checkPackage }, { checkAsJson, printCheck }, { printJsonFailure }] = await Promise.all([
      import('../../tools/check'),
      import('../print/check'),
      import('../print/json-failure'),
    ]);
    const inline = { cwd, ...(config && { config }), ...(profile && { profile }) };
    const result = await checkPackage(inline, settings).catch(json ? printJsonFailure : undefined);
    if (json) console.log(checkAsJson(result));
    else printCheck(result, { silent });
    return result.ok ? 0 : 1;
  },
};
