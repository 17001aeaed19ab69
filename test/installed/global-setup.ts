import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { REPO } from '../support/project';
import { sh, shared } from './support';

// Exact versions, so that a new release of one of these never fails a change that has nothing to do with it.
const TOOLS = {
  '@arethetypeswrong/cli': '0.18.5',
  bun: '1.5.0',
  pnpm: '12.29.0',
  publint: '0.3.25',
  turbo: '2.11.14',
  yarn: '1.22.22',
};
// It has the same command as Yarn 1, and so a folder of its own.
const MODERN_YARN = { '@yarnpkg/cli-dist': '4.18.1' };

async function installTools(folder, dependencies) {
  fs.mkdirSync(shared(folder));
  const allowScripts = { bun: true, pnpm: true };
  fs.writeFileSync(shared(folder, 'package.json'), JSON.stringify({ dependencies, allowScripts }));
  await sh(shared(folder), 'npm', 'install');
}

/** `dist` is built already, and `prepare` would remove it for a while. */
async function pack() {
  const { stdout } = await sh(REPO, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', shared());
  fs.renameSync(shared(stdout.trim()), shared('tsx-pack.tgz'));
}

/** A repository of the checkout as it is now, with what is not yet committed. */
async function commit() {
  const { stdout } = await sh(REPO, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of stdout.split('\0').filter((one) => one && fs.existsSync(path.join(REPO, one)))) {
    fs.cpSync(path.join(REPO, file), shared('repository', file));
  }
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Test']]) await sh(shared('repository'), 'git', ...args);
}

export default async function setUp() {
  process.env.TSX_PACK_TEST_SHARED = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-installed-')));
  fs.writeFileSync(shared('gitconfig'), '[user]\nname = Test Author\nemail = test@example.com\n');
  process.env.TSX_PACK_TEST_REGISTRY = (await sh(shared(), 'npm', 'config', 'get', 'registry')).stdout.trim();
  await Promise.all([pack(), commit(), installTools('tools', TOOLS), installTools('modern-yarn', MODERN_YARN)]);
}
