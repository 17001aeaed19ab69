import { analyzePackage } from '../../../dist';
import { parseFlags } from '../../../dist/stages/project/options/flags';
import { command } from '../../../dist/cli/commands/build';
import { planMigration } from '../../../dist/tools/migrate';
import { project } from '../../support/project';

// test/installed/migrate.test.ts compares with what the real tools build.

export const TARBALL = `vendor/tsx-pack-${require('../../../package.json').version}.tgz`;

/** Migrates a new project, and makes sure that a second time would change nothing. */
export async function migrate(files) {
  // A tarball that is there stays, which spares packing one for each test.
  const lib = project({ [TARBALL]: '', ...files });
  const migration = await planMigration(lib.root);
  await migration.save();
  expect((await planMigration(lib.root)).changes).toEqual([]);
  const text = (list) => list.map(({ where, problem, remedy = '' }) => `${where}: ${problem} ${remedy}`).join('\n');
  const pkg = JSON.parse(lib.read('package.json'));
  return { lib, pkg, config: pkg['tsx-pack'], notes: text(migration.notes), tips: text(migration.tips) };
}

/** The files of code that a build would write. */
export async function planned(lib, options = {}) {
  const { files } = await analyzePackage(lib.root, options);
  return files
    .filter(({ kind }) => kind !== 'types')
    .map(({ file }) => file)
    .sort();
}

export const flagsOf = (script) => parseFlags(script.split(' ').slice(2), command).flags;
export const old = (tool, build, more = {}) => ({ scripts: { build }, devDependencies: { [tool]: '*' }, ...more });
export const INDEX = { 'src/index.ts': 'export const a = 1;' };
export const installed = (name, code) => ({
  [`node_modules/${name}/package.json`]: { name, version: '1.0.0' },
  [`node_modules/${name}/index.js`]: code,
});
