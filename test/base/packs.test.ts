import fs from 'node:fs';
import path from 'node:path';
import { REPO, exec, project } from '../support/project';

const DIST = path.join(REPO, 'dist');
const inNode = async (code) => {
  const prelude = `const { requirePacked } = require('./dist/base/packs');`;
  const { stdout, stderr } = await exec(process.execPath, ['-p', `${prelude} JSON.stringify((() => { ${code} })())`]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
};

test('the packs hold each module as it is in dist/', () => {
  const index = JSON.parse(fs.readFileSync(path.join(DIST, 'packs/index.json'), 'utf8'));
  const read = (file) => fs.readFileSync(path.join(DIST, file), 'utf8');
  const stale = Object.values(index).filter(([file, pack]) => !read(`packs/${pack}.js`).includes(read(file)));
  expect(Object.keys(index)).toEqual(expect.arrayContaining(['cli', 'base/errors', 'stages/plan/jobs']));
  expect(stale).toEqual([]);
});

test('a module exists once, whether Node or a pack loads it first, and knows its own place', async () => {
  const found = await inNode(`
    const byNode = require('./dist/base/paths');
    const byPack = requirePacked('base/errors');
    return [
      requirePacked('base/paths') === byNode,
      require('./dist/base/errors') === byPack,
      requirePacked('base/shell') === require('./dist/base/shell'),
      requirePacked('base/installation').ownPath(),
      requirePacked('stages/project/compiler-choice').ownTypeScript().major,
    ];`);
  expect(found).toEqual([true, true, true, fs.realpathSync(REPO), 5]);
});

test('the command reads few of its own files for a build', async () => {
  const lib = project({
    'src/index.ts': 'export const one: number = 1;',
    'count.cjs': `
      const compile = module.constructor.prototype._compile;
      const files = [];
      module.constructor.prototype._compile = function (...args) {
        files.push(args[1]);
        return compile.apply(this, args);
      };
      process.on('exit', () => require('fs').writeFileSync('compiled.json', JSON.stringify(files)));`,
  });
  const args = ['-r', './count.cjs', path.join(REPO, 'bin/tsx-pack.js'), 'build', '--format', 'esm'];
  expect(await exec(process.execPath, args, { cwd: lib.root })).toMatchObject({ code: 0 });
  const own = JSON.parse(lib.read('compiled.json')).filter((file) => file.startsWith(fs.realpathSync(DIST)));
  expect(own).toContain(path.join(fs.realpathSync(DIST), 'packs/bundle.js'));
  expect(own.length).toBeLessThan(100);
});
