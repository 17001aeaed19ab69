import type { Command } from './command';
import type { Proof } from '../../tools/migrate/proof';
import { text, toggle } from '../../stages/project/options/specs/spec';

interface Flags {
  dryRun?: boolean;
  install?: boolean;
  cwd?: string;
}

export const command: Command<Flags> = {
  flags: {
    dryRun: toggle('Show the changes, and write nothing'),
    install: toggle('Afterwards install, build, and compare with the old outputs', { default: true }),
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
    if (dryRun) {
      report.printNotes(migration);
      report.printDryRun(migration);
      return 0;
    }
    const [{ keepBaselines, prove, isBroken }, { printProof, printSteps }] = await Promise.all([
      import('../../tools/migrate/proof'),
      import('../print/migrate-proof'),
    ]);
    const { manager, steps } = migration;
    const baselines = await keepBaselines(migration.built);
    await migration.save();
    let proof: Proof | undefined;
    let isInstalled = false;
    try {
      if (install) {
        console.log(`Installing with ${manager.name}`);
        await (await import('../../tools/packages/install')).install(manager, migration.installRoot);
        isInstalled = true;
        if (steps.length > 0) proof = await prove(baselines, steps, manager);
      }
    } finally {
      // After the install and the build, which would scroll them away. A second run cannot tell them again.
      if (install) console.log();
      report.printNotes(migration, { isBuilt: proof !== undefined });
      report.printMoved(migration);
      if (proof) printProof(migration, baselines, proof);
      else printSteps(migration, baselines, { isInstalled });
    }
    return proof && isBroken(proof) ? 1 : 0;
  },
};
