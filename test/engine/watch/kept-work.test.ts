import { project } from '../../support/project';
import { start, stopWatchers } from '../../support/watching';

afterEach(stopWatchers);

test('watch starts from the cache, follows changes from there, and leaves its last build in the cache', async () => {
  const lib = project({
    'package.json': { 'tsx-pack': { format: 'esm' } },
    'src/index.js': `export { value } from './value.js';`,
    'src/value.js': `export const value = 'one';`,
  });
  await lib.build();
  lib.remove('dist');
  const watcher = start(lib, ['watch']);
  await watcher.first();
  expect(watcher.stdout).toMatch(/Development files are ready[^]*Restored from the cache/);
  expect(lib.read('dist/lib.esm.js')).toContain('one');

  await watcher.after(() => lib.write({ 'src/value.js': `export const value = 'two';` }));
  await watcher.stop();
  expect(watcher.starts()).toEqual(['', 'src/value.js']);
  expect((await lib.build()).stdout).toContain('Restored from the cache');
  expect(lib.read('dist/lib.esm.js')).toContain('two');
});

test('a hook that loads the built package gets that of each build', async () => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs' },
    'src/index.js': `export const value = 'one';`,
    'tsx-pack.config.mjs': `export default {
      onSuccess: async () => console.log('Loaded', (await import('./dist/index.mjs')).value),
    };`,
  });
  const watcher = start(lib, ['watch']);
  await watcher.until(() => watcher.stdout.includes('Loaded one'));
  lib.write({ 'src/index.js': `export const value = 'two';` });
  await watcher.until(() => watcher.stdout.match(/Loaded/g).length > 1 || watcher.stderr);
  expect(watcher.stdout).toContain('Loaded two');
});
