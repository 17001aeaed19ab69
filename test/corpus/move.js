// Moves one installed package to tsx-pack, builds it, and prints as JSON how it differs from its published files.
//   node test/corpus/move.js <folder of the install> <name>
const fs = require('node:fs');
const path = require('node:path');
const { spawnSync } = require('node:child_process');
const { compareWithRelease } = require('../../dist/tools/compare');
const { planMigration } = require('../../dist/tools/migrate');
const { keepOldOutputs, setAside, discard } = require('../../dist/tools/migrate/proof/old-outputs');
const { ownDependency } = require('../../dist/tools/packages/own-dependency');
const { PACKAGES, TSCONFIG } = require('./packages');
const { productionSizes } = require('./sizes');

function unpack(installed, published, root, { tsconfig, typescript }) {
  fs.rmSync(root, { recursive: true, force: true });
  fs.cpSync(published, root, { recursive: true });
  const compilerOptions = { ...TSCONFIG, ...tsconfig };
  if (tsconfig)
    fs.writeFileSync(path.join(root, 'tsconfig.json'), JSON.stringify({ include: ['src', 'types'], compilerOptions }));
  if (typescript) {
    fs.mkdirSync(path.join(root, 'node_modules'), { recursive: true });
    const compiler = path.join(installed, `node_modules/typescript-${typescript}`);
    fs.symlinkSync(compiler, path.join(root, 'node_modules/typescript'), 'junction');
  }
  // Nothing installs this tarball, and one that is there spares packing the checkout.
  const { tarball } = ownDependency();
  fs.mkdirSync(path.dirname(path.join(root, tarball)), { recursive: true });
  fs.writeFileSync(path.join(root, tarball), '');
}

async function move(installed, name) {
  const published = path.join(installed, 'node_modules', name);
  const root = path.join(installed, 'moved', name);
  unpack(installed, published, root, PACKAGES[name]);
  const migration = await planMigration(root);
  // No published output may stay, or it would pass for a built one.
  const copy = await keepOldOutputs(migration.built[0]);
  await migration.save();
  setAside(copy);
  discard(copy);
  fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });

  const command = PACKAGES[name].run ?? migration.steps.map(({ script }) => `npm run ${script}`).join(' && ');
  const PATH = [path.join(installed, 'node_modules/.bin'), process.env.PATH].join(path.delimiter);
  const built = spawnSync(command, { cwd: root, shell: true, encoding: 'utf8', env: { ...process.env, PATH } });
  const { tools } = migration;
  if (built.status !== 0) return { tools, failure: built.stdout + built.stderr };
  const pkg = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  const { differences } = await compareWithRelease({ root, pkg }, published);
  return { tools, differences, sizes: productionSizes(root, published) };
}

move(...process.argv.slice(2)).then((result) => console.log(JSON.stringify(result)));
