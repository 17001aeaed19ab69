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
