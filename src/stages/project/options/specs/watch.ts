import type { BuildResult } from '../../../../base/outputs';
import { callable, either, keepingOutputs, oneOrMany, string, text, toggle, type Specs } from './spec';

/** A shell command, or a function. `signal` aborts when a command in its place would be stopped. */
export type BuildHook<Outcome> = string | ((outcome: Outcome, context: { signal: AbortSignal }) => unknown);

/** What follows a build, and what `watch` looks at and shows. */
export interface WatchOptions {
  onSuccess?: BuildHook<BuildResult>;
  onFirstSuccess?: BuildHook<BuildResult>;
  onFailure?: BuildHook<Error>;
  watchFiles?: string | string[];
  verbose?: boolean;
}

const schema = either(string, callable);

export const watchSpecs: Specs<WatchOptions> = keepingOutputs({
  onSuccess: text('Command to run after each successful build', { schema }),
  onFirstSuccess: text('Under watch: command to run after the first successful build', { schema }),
  onFailure: text('Under watch: command to run after each failed build', { schema }),
  watchFiles: {
    schema: oneOrMany(string),
    flag: 'repeat',
    help: 'Under watch: a further file, folder or glob to watch; may be repeated',
  },
  verbose: toggle('Under watch: keep earlier output instead of clearing the screen'),
});
