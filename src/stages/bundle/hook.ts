import path from 'node:path';
import type { OutputOptions, RollupOptions } from 'rollup';
import { UserError, messageOf } from '../../base/errors';
import { toList } from '../project/options/specs/spec';
import { relativeTo } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import { fileStem } from '../plan/names';
import { configFor } from './config';
import type { JobContext } from './job/context';
import { globalAsCode, globalFor } from './job/external-names';
import type { HookOptions } from '../project/options/specs/hook-types';

export interface FinalConfig extends RollupOptions {
  output: OutputOptions[];
}

/** Options that stood beside `input` in the Rollup of tsdx's day. */
const MOVED_TO_OUTPUT = ['preserveModules', 'preserveModulesRoot', 'inlineDynamicImports', 'manualChunks'];
const GONE = [
  'acorn',
  'acornInjectPlugins',
  'chunkGroupingSize',
  'experimentalOptimizeChunks',
  'experimentalTopLevelAwait',
];

function hookOptions({ job, plan, project }: JobContext): HookOptions {
  const { options, pkg, profile } = project;
  return {
    input: job.entries[0]?.source ?? '',
    entries: job.entries.map(({ source, file }) => ({ source, file })),
    name: options.name ?? pkg.name ?? job.globalName,
    target: job.target,
    format: job.format,
    env: job.env,
    tsconfig: options.tsconfig,
    extractErrors: Boolean(options.extractErrors),
    minify: job.minify,
    writeMeta: job === plan.jobs[0],
    transpileOnly: Boolean(options.transpileOnly),
    profile,
  };
}

function modernise(given: OutputOptions, moved: OutputOptions): OutputOptions {
  const { preferConst, namespaceToStringTag, ...output } = { ...given, ...moved } as OutputOptions &
    Record<string, unknown>;
  const { globals = {} } = output;
  // Hooks know `globals` as an object, which cannot say what a package's subpaths are called.
  // Rollup asks for the script's own name too, which has to stay as it was given.
  const spell = output.format === 'iife' ? globalAsCode : String;
  const own = output.name?.split('.')[0];
  if (typeof globals !== 'function')
    output.globals = (id) => (id === own ? (globals[id] ?? id) : spell(globalFor(globals, id)));
  const interop: unknown = output.interop;
  if (typeof interop === 'boolean') output.interop = interop ? 'compat' : 'default';
  if (isRecord(output.generatedCode)) {
    if (preferConst) output.generatedCode = { ...output.generatedCode, constBindings: true };
    if (namespaceToStringTag) output.generatedCode = { ...output.generatedCode, symbols: true };
  }
  return output;
}

/** Gives every output an absolute `dir` or `file`. Rollup allows chunks only with `dir`, so that is the rule. */
function place({ job, plan, project }: JobContext, given: OutputOptions, input: RollupOptions['input']): OutputOptions {
  const { file, ...output } = given;
  const planned = job.entries[0]?.file ?? '';
  const isOneInput = typeof input === 'string' || Object.keys(input ?? {}).length === 1;
  if (file && !output.dir && isOneInput && !output.preserveModules) {
    const target = path.resolve(project.root, file);
    // A function, because Rollup would read brackets in a name as placeholders.
    return { ...output, dir: path.dirname(target), entryFileNames: () => path.basename(target) };
  }
  const dir = path.resolve(project.root, output.dir ?? (file ? path.dirname(file) : job.dir));
  if (output.entryFileNames) return { ...output, dir };

  // Under Rollup's default, `[name].js`, the jobs would overwrite each other and the switch.
  const name = path.basename(file ?? planned);
  const isShared = job.env !== undefined || plan.switches.some((one) => path.dirname(one.file) === dir);
  if (!isShared)
    return {
      ...output,
      dir,
      entryFileNames: file && isOneInput && !output.preserveModules ? () => name : `[name]${path.extname(name)}`,
    };
  const suffix =
    /\.(cjs|esm|umd|iife|amd|system|modern)\..*$/.exec(name)?.[0] ?? `.${job.env ?? job.format}${path.extname(name)}`;
  const source = job.entries[0]?.source;
  return { ...output, dir, entryFileNames: (chunk) => (chunk.facadeModuleId === source ? name : `[name]${suffix}`) };
}

/** dts-cli gave Rollup a lone entry under the package's name, so that is what `[name]` means in its hooks. */
function namedInput(
  { job, project }: JobContext,
  input: RollupOptions['input'],
  outputs: readonly OutputOptions[],
): RollupOptions['input'] {
  const [only, second] = job.entries;
  const isForDtsCli = path.basename(project.configFile ?? '').startsWith('dts.config.');
  if (!isForDtsCli || !only || second || input !== only.source) return input;
  const gives =
    (name: string) =>
    ({ entryFileNames: pattern }: OutputOptions): boolean =>
      typeof pattern === 'string' && path.basename(pattern.replace('[name]', name)) === path.basename(only.file);
  const stem = fileStem(project);
  // The name changes only where the hook needs that to write the planned file.
  return outputs.some(gives(stem)) && !outputs.some(gives(path.parse(only.source).name))
    ? { [stem]: only.source }
    : input;
}

/** The job's config, after the user's hook, in the form that today's Rollup takes. */
export async function finalConfig(context: JobContext): Promise<FinalConfig> {
  const { root, options, configFile } = context.project;
  let config: RollupOptions = configFor(context);
  if (options.rollup) {
    context.untracked();
    const where = configFile ? relativeTo(root, configFile) : 'the "rollup" option';
    try {
      config = await options.rollup(config as ReturnType<typeof configFor>, hookOptions(context));
    } catch (cause) {
      throw new UserError(where, `rollup() threw: ${messageOf(cause)}`, 'Mend the hook.', { cause });
    }
    if (!isRecord(config) || !config.input || !config.output) {
      const what = config ? 'something without "input" and "output"' : 'nothing';
      throw new UserError(where, `rollup() returned ${what}.`, 'End it with: return config;');
    }
  }
  const entries = Object.entries(config);
  const moved = Object.fromEntries(entries.filter(([key]) => MOVED_TO_OUTPUT.includes(key)));
  const kept = Object.fromEntries(entries.filter(([key]) => !MOVED_TO_OUTPUT.includes(key) && !GONE.includes(key)));
  const outputs = toList(config.output as OutputOptions | OutputOptions[]).map((output) => modernise(output, moved));
  const given = config.input as RollupOptions['input'];
  const input = options.rollup ? namedInput(context, given, outputs) : given;
  return { ...kept, input, output: outputs.map((output) => place(context, output, input)) };
}
