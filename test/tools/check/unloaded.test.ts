import fs from 'node:fs';
import { project } from '../../support/project';
import { check } from './support';

const NODE = '#!/usr/bin/env node\n';

function withCommands(commands, pkg, files) {
  const names = Object.keys(commands);
  const lib = project({
    ...Object.fromEntries(names.map((name) => [`bin/${name}`, commands[name]])),
    'node_modules/dep/package.json': { name: 'dep', version: '1.0.0' },
    'node_modules/dep/index.js': '',
    'node_modules/dep/sub.js': '',
    'lib/value.js': 'export const value = 1;',
    'lib/data.json': '{}',
    ...files,
    'package.json': {
      type: 'module',
      files: ['bin', 'lib'],
      exports: { import: './lib/index.js' },
      bin: Object.fromEntries(names.map((name) => [name.replace(/\..*/, ''), `bin/${name}`])),
      dependencies: { dep: '1' },
      ...pkg,
    },
  });
  for (const name of names) fs.chmodSync(lib.path(`bin/${name}`), 0o755);
  return lib;
}

test('faults in commands, lazy imports and functions are found, though loading never reaches them', async () => {
  const lib = withCommands(
    {
      'short.js': `${NODE}import '../lib/value';`,
      'typed.js': `${NODE}const a: number = 1;`,
      'json.js': `${NODE}import '../package.json';`,
      'name.js': `${NODE}import { other } from '../lib/value.js';`,
      'hidden.js': `${NODE}import { a } from '../lib/hidden.cjs';`,
      'deep.js': `${NODE}import 'dep/sub';`,
      'old.cjs': `${NODE}require('dep/lost');`,
      'source.ts': `${NODE}export {};`,
      'runner.js': '#!/usr/bin/env tsx\n',
    },
    { devDependencies: { tsx: '*' }, scripts: { postinstall: `node -e "require('./setup.cjs')"` } },
    {
      'setup.cjs': '',
      'lib/index.js': `export const all = () =>
        [import('./lazy.js'), import('./jsx.js'), import('dep/gone.js'), import('./data.json'), import('./place.js')];`,
      'lib/lazy.js': "export * from './folder';",
      'lib/folder/index.js': '',
      'lib/jsx.js': 'export default <a />;',
      'lib/place.js': 'export const place = () => __dirname;',
      'lib/hidden.cjs': 'module.exports = (() => ({ a: 1 }))();',
    },
  );
  const result = await check(lib, ['--ignore', 'publint']);
  expect(result.tags).toEqual([
    'error bin:runner',
    'error bin:source',
    ...['bin/hidden.js', 'bin/json.js', 'bin/name.js', 'bin/typed.js', 'lib/index.js', 'lib/jsx.js'].map(
      (file) => `error load:${file}`,
    ),
    ...['dep/gone.js', 'dep/lost', 'dep/sub', 'lib/folder', 'lib/value', 'setup.cjs'].map(
      (file) => `error missing-file:${file}`,
    ),
    'warning load:lib/place.js',
  ]);
  expect(result.about('missing-file:lib/folder')).toMatch(/^lib\/lazy\.js: /);
});

test('sound commands and lazy imports raise no alarm, and none is run', async () => {
  const writes = `import fs from 'node:fs'; fs.writeFileSync(process.env.TRACE, '');`;
  const lib = withCommands(
    {
      'modern.js': `${NODE}${writes} import '../lib/effect.cjs'; import { value } from '../lib/value.js';`,
      'sloppy.cjs': `${NODE}var package = 010; require('dep/sub'); if (process.versions.pnp) require('pnpapi');`,
      shell: '#!/bin/sh\necho "a" <<b',
    },
    { optionalDependencies: { absent: '1' }, scripts: { postinstall: `node -e "try { require('./a') } catch {}"` } },
    {
      'lib/effect.cjs': `require('node:fs').writeFileSync(process.env.TRACE, '');`,
      'lib/index.js': `export const all = () => [import('./lazy.js'), import('absent/part'), import('dep'),
        import('./data.json', { with: { type: 'json' } }), typeof require === 'function' && require('dep')];`,
      'lib/lazy.js': `${writes} const __dirname = ''; export default __dirname;`,
    },
  );
  expect((await check(lib, ['--strict'], { TRACE: lib.path('trace') })).tags).toEqual([]);
  expect(fs.existsSync(lib.path('trace'))).toBe(false);
});
