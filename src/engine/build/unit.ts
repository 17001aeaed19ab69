import type { BuildContext } from '../../stages/bundle/job/context';
import type { Compilation } from '../../stages/compile';
import type { Checked } from '../../stages/compile/types';
import type { Warning } from '../../base/errors';
import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import type { OutputFile } from '../../base/outputs';
import type { Inputs } from '../inputs';
import { FEATURES } from './features';
import type { KeptWork } from './kept-work';
import type { Memo } from './memo';

/** One profile's part in a build. */
export interface Unit {
  context: BuildContext;
  /** Waits for the type check, and throws its errors. */
  checked(): Promise<Checked>;
  /** Runs what plugins left for the end. */
  finish(): Promise<OutputFile[]>;
}

export interface Shared {
  inputs: Inputs;
  kept: KeptWork;
  memo: Memo;
  cached: BuildContext['cached'];
  signal?: AbortSignal;
  warnings: Map<string, Warning>;
  onceForAll: BuildContext['once'];
}

export function createOnce(): BuildContext['once'] {
  const values = new Map<string, unknown>();
  return <T>(key: string, make: () => T): T => {
    const known = values.get(key);
    if (known !== undefined || values.has(key)) return known as T;
    const made = make();
    values.set(key, made);
    return made;
  };
}

export function createUnit(project: Project, plan: Plan, compilation: Compilation, shared: Shared): Unit {
  const { inputs, kept, memo, cached, signal, warnings, onceForAll } = shared;
  const finishers: Parameters<BuildContext['onFinish']>[0][] = [];
  const context: BuildContext = {
    project,
    plan,
    compilation,
    features: FEATURES,
    signal,
    cached,
    warn: (warning) => void warnings.set(`${warning.where}\n${warning.problem}`, warning),
    ...kept.recordInto(inputs, () => context),
    once: createOnce(),
    onceForAll,
    memo: (key, input, make) => memo.get(key, input, make),
    onFinish: (finish) => void finishers.push(finish),
  };
  for (const warning of plan.warnings) context.warn(warning);
  return {
    context,
    async checked() {
      for (const file of (await compilation.results()).files) inputs.addFile(file, true);
      return compilation.checked();
    },
    async finish() {
      const files: OutputFile[] = [];
      for (const finish of finishers) files.push(...(await finish()));
      return files;
    },
  };
}
