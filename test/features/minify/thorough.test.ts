import { project } from '../../support/project';

test('a project that asks for compact ES5 gets its constants written out, in its modern file too', async () => {
  const lib = project({
    'src/index.js': `
      const KEY = 'o', OTHER = 'p';
      const make = () => { const made = { [KEY]: 1 }; return made; };
      export const copy = (one) => { one[KEY] = one[OTHER]; return make(); };
      export const sum = (one) => one[KEY] + one[OTHER];`,
    'package.json': { exports: './dist/lib.modern.mjs', main: 'dist/lib.cjs' },
  });
  await lib.build('--legacy', 'loose', '--minify');
  expect(lib.read('dist/lib.modern.mjs')).toMatch(/(\w)\.o\+\1\.p/);
});
