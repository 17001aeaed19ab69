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

const command = { schema: either(string, callable), unset: 'none' };

export const watchSpecs: Specs<WatchOptions> = keepingOutputs({
  onSuccess: text('A command to run after each successful build', command),
  onFirstSuccess: text('While watching, a command to run after the first successful build', command),
  onFailure: text('While watching, a command to run after each failed build', command),
  watchFiles: {
    schema: oneOrMany(string),
    flag: 'repeat',
    help: 'A further file, folder or glob to watch. Repeat it for several',
    unset: 'none',
  },
  verbose: toggle('While watching, do not clear the screen'),
});
