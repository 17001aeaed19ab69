import type { Grammar } from './flags';
import { optionSpecs } from './index';
import { toggle } from './specs/spec';

/** The command line of `tsx-pack build`, which other commands read in package.json's scripts. */
export const buildGrammar: Grammar = {
  usage: '[entries]',
  flags: {
    ...optionSpecs,
    watch: toggle('Build again on each change, as tsx-pack watch does', { short: 'w' }),
    check: toggle('Check the packed package afterwards, as tsx-pack check does'),
    dryRun: toggle('List the outputs, and write nothing'),
  },
};
