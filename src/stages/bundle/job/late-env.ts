import { hasUserPlugins } from '../../project/options/specs/plugins';
import type { JobContext } from './context';

/**
 * Whether a job replaces `process.env.NODE_ENV` in its finished chunks, and not in its modules. It can then render the
 * graph of the ES module build. The branches for production stay in its files, where a few bytes do not matter.
 */
export function setsEnvLate({ job, project, linker }: JobContext): boolean {
  const isForReading = job.env === 'development' && job.format === 'cjs' && !job.minify;
  return isForReading && linker === 'rollup' && !hasUserPlugins(project.options);
}
