import type { Command } from './command';
import { text, toggle } from '../../stages/project/options/specs/spec';

interface Flags {
  dryRun?: boolean;
  install?: boolean;
  cwd?: string;
}

export const command: Command<Flags> = {
  flags: {
    dryRun: toggle('Show the changes, and write nothing'),
    install: toggle('Install the dependencies afterwards', { default: true }),
    cwd: text("Folder of the project, or of a workspace's root"),
  },
  examples: ['migrate --dry-run', 'migrate', 'migrate --no-install --cwd packages/my-lib'],
  async run({ flags: { dryRun, install = true, cwd } }) {
    const [{ projectRoot }, { planMigration }, report] = await Promise.all([
      import('../../stages/project'),
      import('../../tools/migrate'),
      import('../print/migrate'),
    ]);
    const migration = await planMigration(projectRoot(cwd), process.env.npm_config_user_agent);
    if (migration.changes.length === 0) {
      report.printNotes(migration);
      console.log('Nothing to change: the project uses tsx-pack already.');
      return 0;
    }
    report.printChanges(migration);
    if (!dryRun) await migration.save();
    try {
      if (install && !dryRun) {
        console.log(`Installing with ${migration.manager.name}`);
        await (await import('../../tools/packages/install')).install(migration.manager, migration.installRoot);
      }
    } finally {
      // After the install, which would scroll them away. A second run cannot tell them again.
      if (install && !dryRun) console.log();
      report.printNotes(migration);
    }
    report.printOutcome(migration, dryRun ? 'dry run' : install ? 'installed' : 'written');
    return 0;
  },
};
