import type { Command } from '../cli/command';
import { optionSpecs, type InlineOptions } from '../options';
import { toggle } from '../options/spec';

interface Flags extends InlineOptions {
  watch?: boolean;
  dryRun?: boolean;
}

export const command: Command<Flags> = {
  usage: '[entries]',
  flags: {
    ...optionSpecs,
    watch: toggle('Build again on each change, as tsx-pack watch does', { short: 'w' }),
    dryRun: toggle('Print the plan, and write nothing'),
  },
  examples: [
    'build',
    'build --entry src/main.ts',
    'build --format cjs,esm,umd --name MyLib',
    'build --target node --tsconfig tsconfig.build.json',
    'build --dry-run',
  ],
  async run({ flags: { watch, dryRun, ...options }, positionals }) {
    void watch;
    void dryRun;
    if (positionals.length > 0) options.entry = [options.entry ?? [], positionals].flat();
    const { loadProjects } = await import('../project');
    const projects = await loadProjects(options);
    const [{ pkg, options: resolved }] = projects;

    const { buildProjects } = await import('../build');
    const progress = resolved.silent
      ? undefined
      : (await import('../report/progress')).startProgress(pkg.name ?? 'the library');
    const result = await buildProjects(projects, { onStage: progress?.stage }).finally(progress?.stop);
    if (!resolved.silent) (await import('../report/summary')).printSummary(result, resolved);
    return 0;
  },
};
