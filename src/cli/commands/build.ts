import type { Command } from './command';
import type { InlineOptions } from '../../stages/project/options';
import { buildGrammar } from '../../stages/project/options/build-grammar';
import { CHECK_WHILE_WATCHING } from '../../stages/project/options/foreign-words';
import { OPTION_GROUPS } from '../../stages/project/options/groups';

interface Flags extends Omit<InlineOptions, 'check'> {
  check?: boolean;
  watch?: boolean;
  dryRun?: boolean;
}

export const command: Command<Flags> = {
  ...buildGrammar,
  about: 'It builds what package.json names, so most libraries need no flag.',
  groups: OPTION_GROUPS,
  examples: [
    'build',
    'build --entry src/main.ts',
    'build --format cjs,esm,umd --name MyLib',
    'build --target node --tsconfig tsconfig.build.json',
    'build --dry-run',
  ],
  async run({ flags: { watch, dryRun, check, ...options }, positionals }) {
    if (watch && !dryRun) {
      if (check) {
        const warning = { where: '--check', problem: 'does nothing while watching.', remedy: CHECK_WHILE_WATCHING };
        console.error((await import('../../base/format-error')).formatWarning(warning));
      }
      return (await import('./watch')).command.run({ flags: options, positionals, forwarded: [] });
    }
    if (positionals.length > 0) options.entry = [options.entry ?? [], positionals].flat();
    const { loadProjects } = await import('../../stages/project');
    const projects = await loadProjects(options);
    const [{ pkg, options: resolved }] = projects;

    if (dryRun) {
      const [{ makePlan }, { formatPlan }] = await Promise.all([import('../../stages/plan'), import('../print/plan')]);
      const { formatWarning } = await import('../../base/format-error');
      for (const project of projects) {
        const plan = makePlan(project);
        for (const warning of plan.warnings) console.error(formatWarning(warning));
        console.log(formatPlan(project, plan));
      }
      return 0;
    }

    const { buildProjects, afterBuild } = await import('../../engine/build');
    const progress = resolved.silent
      ? undefined
      : (await import('../print/progress')).startProgress(pkg.name ?? 'the library');
    const result = await buildProjects(projects, { onStage: progress?.stage }).finally(progress?.stop);
    if (!resolved.silent) {
      const note = await (await import('../print/size-change')).snapshotNote(projects[0]);
      (await import('../print/summary')).printSummary(result, { ...resolved, note });
    }
    if (check) {
      const checked = await (await import('../../tools/check')).checkBuild(projects, result);
      (await import('../print/check')).printCheck(checked, resolved);
      if (!checked.ok) return 1;
    }
    await afterBuild(projects, result);
    return 0;
  },
};
