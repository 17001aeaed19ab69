import type { Plugin } from 'rollup';
import { UserError, messageOf } from '../../base/errors';
import { isImportedFile } from '../../base/imported-files';
import { relativeTo } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import type { JobContext } from '../../stages/bundle/job/context';
import { toUserError } from '../../stages/bundle/rollup-logs';

/** A job's plugins, by their `enforce`. */
export type Placed = Record<'pre' | 'normal' | 'post', Plugin[]>;

type Given = Plugin & { enforce?: 'pre' | 'post' };

function mistakeIn(given: unknown): [what: string, remedy: string] | undefined {
  if (typeof given === 'function') return ['a function', `Call it: plugins: [${given.name || 'plugin'}()].`];
  if (!isRecord(given)) return [JSON.stringify(given), 'Import the plugin in a config file, and call it there.'];
  if (typeof given.then === 'function') return ['a promise', 'Await it in the config.'];
  if (typeof given.rollup === 'function') return ['an unplugin for no bundler', 'Call its .rollup().'];
  if (typeof given.setup === 'function') return ['an esbuild plugin', 'Use its version for Rollup.'];
  if ([undefined, 'pre', 'post'].includes(given.enforce as string)) return undefined;
  return [`a plugin with "enforce": ${JSON.stringify(given.enforce)}`, 'Make that "pre" or "post", or leave it out.'];
}

/** Words what a plugin's `transform` threw. `code` is what the plugin was given. */
function failure(context: JobContext, { name, enforce }: Given, id: string, code: string, cause: unknown): UserError {
  // Rollup would blame whichever plugin happened to ask for the module.
  const error = toUserError(context, { id, ...(cause as object), message: messageOf(cause), plugin: name });
  if (enforce === 'pre' || !id.endsWith('.json') || !/^export default\b/m.test(code)) return error;
  const remedy = `JSON is built in, so the plugin got JavaScript. Remove it, or give it enforce: 'pre' to see the text.`;
  return new UserError(error.where, `the plugin ${name} failed on it: ${messageOf(cause)}`, remedy, { cause });
}

/** A copy of a plugin that fits our pipeline. */
function adapted(context: JobContext, plugin: Given): Given {
  const copy = Object.assign(Object.create(Object.getPrototypeOf(plugin) as object) as Given, plugin);
  const { name, resolveId, transform } = plugin;
  // @rollup/plugin-json needs the text, which our own step would have made JavaScript of.
  if (name === 'json') copy.enforce ??= 'pre';
  if (resolveId) {
    const hook = typeof resolveId === 'function' ? { handler: resolveId } : resolveId;
    // Wherever it transforms, it resolves before ours do, so that it can redirect a file that exists.
    copy.resolveId = { ...hook, order: hook.order ?? 'pre' };
  }
  if (transform) {
    const hook = typeof transform === 'function' ? { handler: transform } : transform;
    copy.transform = {
      ...hook,
      async handler(code, id, ...rest) {
        try {
          return await hook.handler.call(this, code, id, ...rest);
        } catch (cause) {
          // Plugins are offered stylesheets and images as they are. One that parses all it gets has no use for them.
          if (isImportedFile(id) && isRecord(cause) && cause.code === 'PARSE_ERROR') return null;
          throw failure(context, copy, id, code, cause);
        }
      },
    };
  }
  return copy;
}

function place(context: JobContext): Placed {
  const { project, job, untracked } = context;
  const { root, configFile, options } = project;
  const where = configFile ? relativeTo(root, configFile) : 'the "plugins" option';
  // A plugin may read anything, and do anything once the files are written.
  untracked();
  let list: unknown = options.plugins;
  try {
    if (typeof options.plugins === 'function')
      list = options.plugins({ format: job.format, env: job.env, target: job.target });
  } catch (cause) {
    throw new UserError(where, `plugins() threw: ${messageOf(cause)}`, 'Mend the function.', { cause });
  }
  const placed: Placed = { pre: [], normal: [], post: [] };
  for (const given of [list].flat(Infinity).filter(Boolean)) {
    const mistake = mistakeIn(given);
    if (mistake) throw new UserError(where, `"plugins" holds ${mistake[0]}.`, mistake[1]);
    const plugin = adapted(context, given as Given);
    placed[plugin.enforce ?? 'normal'].push(plugin);
  }
  return placed;
}

export function pluginsOf(context: JobContext): Placed {
  const byJob = context.once('plugins', () => new Map<JobContext['job'], Placed>());
  const placed = byJob.get(context.job) ?? place(context);
  byJob.set(context.job, placed);
  return placed;
}
