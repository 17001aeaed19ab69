import path from 'node:path';
import { project } from '../support/project';
import { mockRegistry } from '../support/registry';
import { PATIENCE, modernYarn, shared } from './support';

/** The files by which each package manager knows a project and its registry. */
const MANAGERS = {
  npm: (url) => ({ 'package-lock.json': {}, '.npmrc': `registry=${url}\n` }),
  pnpm: (url) => ({ 'pnpm-lock.yaml': '', '.npmrc': `registry=${url}\n` }),
  bun: (url) => ({ 'bun.lock': '', '.npmrc': `registry=${url}\n` }),
  'Yarn 1': (url) => ({ 'yarn.lock': '', '.npmrc': `registry=${url}\n`, '.yarnrc': `registry "${url}"\n` }),
  'Yarn 4': (url) => ({
    'yarn.lock': '',
    '.yarnrc.yml': `npmRegistryServer: "${url}"\nunsafeHttpWhitelist: [127.0.0.1]\nenableTelemetry: false\n`,
  }),
};

test.each(Object.keys(MANAGERS))(
  '%s brings the earlier release from the project’s registry, and runs no script',
  async (manager) => {
    const scripts = { postinstall: `node -e "fs.writeFileSync(process.env.MARK, '')"` };
    const registry = await mockRegistry([
      project({ 'package.json': { name: 'dep', scripts }, 'index.js': 'exports.a = 1;' }),
      project({
        'package.json': { name: '@scope/lib', scripts, dependencies: { dep: '1' } },
        'index.js': "exports.a = exports.b = require('dep').a;",
      }),
      project({ 'package.json': { name: 'orphan', dependencies: { 'orphan-part': '1' } } }),
    ]);
    const lib = project({ ...MANAGERS[manager](registry.url), 'index.js': 'exports.a = 1;' });
    const tools = manager === 'Yarn 4' ? path.dirname(modernYarn()) : shared('tools/node_modules/.bin');
    const env = {
      PATH: tools + path.delimiter + process.env.PATH,
      MARK: lib.path('ran'),
      // A home of its own has no settings that lead elsewhere, and takes the caches.
      ...Object.fromEntries(
        ['HOME', 'XDG_CACHE_HOME', 'XDG_DATA_HOME', 'XDG_CONFIG_HOME', 'npm_config_cache'].map((name) => [
          name,
          lib.path('../home'),
        ]),
      ),
    };
    const against = async (name, spec = 'latest') =>
      (await lib.write({ 'package.json': { name, version: '1.0.1' } }).run(['check', '--against', spec], env)).output;
    try {
      expect(await against('@scope/lib')).toContain('b is gone');
      expect(lib.exists('ran')).toBe(false);
      expect(await against('@scope/lib', '0.9.0')).toContain('the registry has no @scope/lib@0.9.0');
      expect(await against('@scope/unborn')).toMatch(/There is no earlier release[^]*The check passed/);
      expect(await against('orphan')).toContain('could not install orphan@latest');
    } finally {
      await registry.close();
    }
    expect(await against('other')).toContain('there is no network');
  },
  PATIENCE,
);
