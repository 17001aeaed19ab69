import type { Command } from '../cli/command';
import { optionSpecs, type InlineOptions } from '../options';
import { toggle } from '../options/spec';

interface Flags extends Omit<InlineOptions, 'check'> {
  check?: boolean;
  watch?: boolean;
  dryRun?: boolean;
}

export const command: Command<Flags> = {
  usage: '[entries]',
  flags: {
    ...optionSpecs,
    watch: toggle('Build again on each change, as tsx-pack watch does', { short: 'w' }),
    check: toggle('Check the packed package afterwards, as tsx-pack check does'),
    dryRun: toggle('Print the plan, and write nothing'),
  },
  examples: [
    'build',
    'build --entry src/main.ts',
    'build --format cjs,esm,umd --name MyLib',
    'build --target node --tsconfig tsconfig.build.json',
    'build --dry-run',
  ],
  async run({ flags: { watch, dryRun, check, ...options }, positionals }) {
    if (watch && !dryRun) return (await import('./watch')).command.run({ flags: options, positionals, forwarded: [] });
    if (positionals.length > 0) options.entry = [options.entry ?? [], positionals].flat();
    const { loadProjects } = await import('../project');
    const projects = await loadProjects(options);
    const [{ pkg, options: resolved }] = projects;

    if (dryRun) {
      const [{ makePlan }, { formatPlan }] = await Promise.all([import('../plan'), import('../report/plan')]);
      const { formatWarning } = await import('../report/error');
      for (const project of projects) {
        const plan = makePlan(project);
        for (const warning of plan.warnings) console.error(formatWarning(warning));
        console.log(formatPlan(project, plan));
      }
      return 0;
    }

    const { buildProjects, afterBuild } = await import('../build');
    const progress = resolved.silent
      ? undefined
      : (await import('../report/progress')).startProgress(pkg.name ?? 'the library');
    const result = await buildProjects(projects, { onStage: progress?.stage }).finally(progress?.stop);
    if (!resolved.silent) {
      const note = await (await import('../size/change')).snapshotNote(projects[0]);
      (await import('../report/summary')).printSummary(result, { ...resolved, note });
    }
    if (check) {
      const checked = await (await import('../check')).checkBuild(projects, result);
      (await import('../check/report')).printCheck(checked, resolved);
      if (!checked.ok) return 1;
    }
    await afterBuild(projects, result);
    return 0;
  },
};
