import type { BuildContext } from '../../stages/bundle/job/context';
import type { Compilation } from '../../stages/compile';
import type { Checked } from '../../stages/compile/types';
import type { Warning } from '../../base/errors';
import type { InputRecord } from '../../base/input-record';
import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import type { OutputFile } from '../../base/outputs';
import type { Inputs } from '../inputs';
import { FEATURES } from './features';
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
  memo: Memo;
  cached: BuildContext['cached'];
  signal?: AbortSignal;
  warnings: Map<string, Warning>;
  onceForAll: BuildContext['once'];
}

export function createOnce(): BuildContext['once'] {
  const values = new Map<string, unknown>();
  return <T>(key: string, make: () => T): T => {
    if (!values.has(key)) values.set(key, make());
    return values.get(key) as T;
  };
}

export function createUnit(project: Project, plan: Plan, compilation: Compilation, shared: Shared): Unit {
  const { inputs, memo, cached, signal, warnings, onceForAll } = shared;
  const finishers: Parameters<BuildContext['onFinish']>[0][] = [];
  const record: InputRecord<BuildContext> = {
    addInput: (file) => void inputs.files.add(file),
    addFolder: (folder) => void inputs.folders.add(folder),
    exists: (file) => inputs.exists(file),
    untracked: () => void (inputs.tracked = false),
    async load(file) {
      const read: string[] = [];
      inputs.tracked = false;
      try {
        return (await (await import('../../base/load')).loadModule(project.root, file, read)).value;
      } finally {
        for (const one of read) inputs.files.add(one);
      }
    },
    reuse: (key, input, make) => context.once(`${key}\0${input}`, () => make(context)),
  };
  const context: BuildContext = {
    project,
    plan,
    compilation,
    features: FEATURES,
    signal,
    cached,
    warn: (warning) => void warnings.set(`${warning.where}\n${warning.problem}`, warning),
    ...record,
    once: createOnce(),
    onceForAll,
    memo: (key, input, make) => memo.get(key, input, make),
    onFinish: (finish) => void finishers.push(finish),
  };
  for (const warning of plan.warnings) context.warn(warning);
  return {
    context,
    async checked() {
      for (const file of (await compilation.results()).files) inputs.files.add(file);
      return compilation.checked();
    },
    async finish() {
      const files: OutputFile[] = [];
      for (const finish of finishers) files.push(...(await finish()));
      return files;
    },
  };
}
