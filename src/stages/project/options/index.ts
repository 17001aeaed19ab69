import { anything, mapOf, type OptionSpec } from './specs/spec';
import { assertionSpecs, type AssertionOptions } from './specs/assertions';
import { codeSpecs, type CodeOptions } from './specs/code';
import { mangleSpecs, type MangleOptions } from './specs/mangle';
import { outputSpecs, type OutputOptions } from './specs/outputs';
import { pluginSpecs, type PluginOptions } from './specs/plugins';
import { proofSpecs, type ProofOptions } from './specs/proof';
import { invocationSpecs, runSpecs, type InvocationOptions, type RunOptions } from './specs/run';
import { styleSpecs, type StyleOptions } from './specs/styles';
import { watchSpecs, type WatchOptions } from './specs/watch';

/** The options of one build. One left unset has the default in its spec. */
export interface Options
  extends
    OutputOptions,
    CodeOptions,
    PluginOptions,
    MangleOptions,
    StyleOptions,
    AssertionOptions,
    ProofOptions,
    RunOptions,
    WatchOptions {}

/** What a config file exports, and what `"tsx-pack"` in package.json holds. */
export interface Config extends Options {
  profiles?: Record<string, Options>;
}

/** What flags and the API's callers give. It wins over the config. */
export interface InlineOptions extends Config, InvocationOptions {}

export const optionSpecs: Readonly<Record<string, OptionSpec>> = {
  ...outputSpecs,
  ...codeSpecs,
  ...pluginSpecs,
  ...mangleSpecs,
  ...styleSpecs,
  ...assertionSpecs,
  ...proofSpecs,
  ...runSpecs,
  ...watchSpecs,
  profiles: {
    schema: mapOf(mapOf(anything)),
    help: 'Named sets of options. --profile chooses among them',
    unset: 'none',
  },
  ...invocationSpecs,
};
