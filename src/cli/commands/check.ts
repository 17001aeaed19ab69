import type { CheckSettings } from '../../tools/check';
import type { Command } from './command';
import { buildFirstSpec, checkSpecs } from '../../stages/project/options/specs/proof';
import { toggle } from '../../stages/project/options/specs/spec';
import { invocationSpecs, runSpecs, type InvocationOptions } from '../../stages/project/options/specs/run';

interface Flags extends CheckSettings, InvocationOptions {
  json?: boolean;
  silent?: boolean;
}

export const command: Command<Flags> = {
  flags: {
    fix: toggle('Make the safe repairs to package.json'),
    json: toggle('Print the result as JSON'),
    build: buildFirstSpec,
    ...checkSpecs,
    silent: runSpecs.silent,
    ...invocationSpecs,
  },
  examples: [
    'check',
    'check --fix',
    'check --against 1.4.0',
    'check --dom ./widget --skip ./worker',
    'check --no-build --strict --json',
  ],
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
