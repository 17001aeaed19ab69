import { chmodSync } from 'node:fs';
import type { Plugin, RollupOptions } from 'rollup';
import { prepareJobs, type BuiltEntry, type PreparedJob } from '../../stages/bundle';
import { isNoise } from '../../stages/bundle/rollup-logs';
import { collect } from '../../stages/bundle/job-result';
import { UserError, describe, type Warning } from '../../base/errors';
import type { Job } from '../../stages/plan/types';
import type { Projects } from '../../stages/project';
import { writeOutputs } from '../../stages/write';
import type { OutputFile } from '../../base/outputs';
import { makeCompanions } from './make';
import { Session } from './session';
import type { Unit } from './unit';

/** Plain Rollup writes each bundle itself. This adds the rest once the last of them is written. */
function companions(unit: Unit, session: Session, warnings: Map<string, Warning>): (job: PreparedJob) => Plugin {
  const built = new Map<Job, BuiltEntry[]>();
  const { project, plan } = unit.context;
  const startedAt = Date.now();
  return ({ job, context }) => ({
    name: 'companions',
    buildStart() {
      if (!this.meta.watchMode) return;
      throw new UserError('rollup --watch', 'these configs hold the sources as compiled once.', 'Use tsx-pack watch.');
    },
    buildEnd: async () => void (await unit.checked()),
    async writeBundle({ dir = '' }, bundle) {
      const made = { files: [] as OutputFile[], entries: [] as BuiltEntry[] };
      collect(context, dir, bundle, made);
      for (const file of made.files) if (file.executable) chmodSync(file.path, 0o755);
      built.set(job, made.entries);
      if (built.size === plan.jobs.length) {
        const files = await makeCompanions(unit, (one) => built.get(one) ?? []);
        await writeOutputs({
          root: project.root,
          files,
          outDir: plan.outDir,
          sources: session.inputs.files,
          clean: false,
          startedAt,
        });
      }
      for (const warning of warnings.values()) this.warn(describe(warning));
      warnings.clear();
    },
  });
}

/** Compiles the sources, and gives the configs with which any Rollup 4 links them. */
export async function rollupConfigs(projects: Projects): Promise<RollupOptions[]> {
  const session = new Session();
  const warnings = new Map<string, Warning>();
  const configs: RollupOptions[] = [];
  try {
    for (const unit of await session.begin(projects, warnings)) {
      await unit.checked();
      const companionsOf = companions(unit, session, warnings);
      for (const prepared of await prepareJobs(unit.context)) {
        const { output, plugins, ...rest } = prepared.config;
        configs.push({
          onLog: (level, log, print) => (isNoise(log) ? undefined : print(level, log)),
          ...rest,
          output: output.length === 1 ? output[0] : output,
          plugins: [plugins, companionsOf(prepared)].flat(),
        });
      }
    }
    return configs;
  } finally {
    session.close();
  }
}
