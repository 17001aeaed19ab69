import type { ModuleInfo, Plugin } from 'rollup';
import { isInstalled, isOwnCode } from '../../../base/file-kinds';
import type { Job } from '../../plan/types';
import type { BuildContext } from './context';
import { directiveOf } from './directive';
import { isHelper } from './helper-ids';

// Linking is the greater part of a job. Where nothing in the code depends on the format, the ES module job links once,
// and the CommonJS jobs only render its graph.

/** What a read of NODE_ENV is in a graph that may be shared. Each job puts its own text, of this length, in its place. */
export const ENV_MARK = 'process.env.N0DE_ENV';

function linksAlike(a: Job, b: Job): boolean {
  const inputs = ({ entries, target, level, bundle, conditions, moduleSuffix }: Job): string =>
    JSON.stringify([
      entries.map(({ source }) => source),
      target,
      level,
      bundle,
      conditions,
      moduleSuffix === undefined,
    ]);
  return inputs(a) === inputs(b) && new Set(a.entries.map(({ source }) => source)).size === a.entries.length;
}

/** The ES module job whose graph this job may be able to use: itself, if others may use its graph. */
export function graphOwner({ project, plan }: BuildContext, job: Job): Job | undefined {
  const { options, pkg, hasBabelConfig } = project;
  const { rollup, extractErrors, stripAsserts, powerAssert, define = {} } = options;
  if (rollup || hasBabelConfig || pkg.imports || extractErrors || stripAsserts || powerAssert) return undefined;
  if (Object.keys(define).some((key) => /^@?process\b/.test(key)) || job.moduleSuffix !== undefined) return undefined;
  const isOwner = (one: Job): boolean => one.formatName === 'esm' && !one.env;
  if (job.format === 'cjs') return plan.jobs.find((one) => isOwner(one) && linksAlike(one, job));
  const first = isOwner(job) && plan.jobs.find((one) => isOwner(one) && linksAlike(one, job)) === job;
  return first && plan.jobs.some((one) => one.format === 'cjs' && linksAlike(one, job)) ? job : undefined;
}

/** Whether a CommonJS job would have loaded and transformed this module to the same code. */
function isPlain(root: string, info: ModuleInfo): boolean {
  const { id, code, isExternal, meta } = info;
  if (isExternal) return !id.startsWith('lodash');
  if (isHelper(id)) return true;
  const isOwn = isOwnCode(root, id) || (id.endsWith('.json') && !id.startsWith('\0') && !isInstalled(root, id));
  // What the Node shims have touched, and reads of NODE_ENV that took no mark.
  return isOwn && !meta.babel && !directiveOf(info) && !/NODE_ENV|__createRequire|__fileURLToPath/.test(code ?? '');
}

/** Whether `job` can render a graph of these modules. Production has to be shaken anew if it has code to lose. */
export function canRender(root: string, modules: readonly ModuleInfo[], job: Job): boolean {
  const readsEnv = modules.some(({ code }) => code?.includes(ENV_MARK));
  return modules.every((info) => isPlain(root, info)) && !(readsEnv && job.env === 'production');
}

const OUTPUT_HOOKS = ['outputOptions', 'renderStart', 'resolveImportMeta', 'intro', 'renderChunk', 'generateBundle'];

/** Our plugins with only the hooks of one phase, so that a graph linked for one job can be rendered for another. */
export function hooksOf(plugins: readonly Plugin[], phase: 'link' | 'render'): Plugin[] {
  const belongs = (key: string): boolean => key === 'name' || OUTPUT_HOOKS.includes(key) === (phase === 'render');
  return plugins.map((plugin) => Object.fromEntries(Object.entries(plugin).filter(([key]) => belongs(key))) as Plugin);
}
