import { INDEX, migrate, old, planned } from './support';

test("a dts-cli hook sees the entry under the package's name, and its file is not skipped", async () => {
  const { lib, config } = await migrate({
    'src/index.js': `export { b } from './b';`,
    'src/b.js': 'export const b = 2;',
    'dts.config.js': `module.exports = { rollup: (config, { format }) => format !== 'esm' ? config : {
      ...config, preserveModules: true, output: { ...config.output, file: undefined, dir: 'dist', entryFileNames: '[name].mjs' } } };`,
    'package.json': old('dts-cli', 'dts build', { main: 'dist/index.js', module: 'dist/lib.mjs' }),
  });
  expect([config.skip, config.entries]).toEqual([undefined, undefined]);
  await lib.build();
  expect(await lib.node(`return (await import('./dist/lib.mjs')).b`)).toBe(2);
});

test('stylesheets and a global with a dash keep their names', async () => {
  const { lib, pkg } = await migrate({
    'src/card.js': `import './card.css'; export const a = 1;`,
    'src/menu.js': `import './menu.css'; export const b = 2;`,
    'src/card.css': '.card { color: red }',
    'src/menu.css': '.menu { color: blue }',
    'package.json': old('microbundle', 'microbundle -f umd --name colour-kit', {
      source: ['src/card.js', 'src/menu.js'],
    }),
  });
  await lib.build(...pkg.scripts.build.split(' ').slice(2));
  expect(lib.list().filter((file) => file.endsWith('.css'))).toEqual(['card.css', 'menu.css']);
  expect(lib.read('dist/menu.css')).not.toContain('.card');
  expect(
    await lib.node(`const page = {};
      require('vm').runInNewContext(require('fs').readFileSync('dist/card.umd.js', 'utf8'), page);
      return page;`),
  ).toEqual({ 'colour-kit': { a: 1 } });
});

test.each([
  `require('child_process').execFileSync('tsdx', ['build', '--name', 'Shapes'], { stdio: 'inherit' });`,
  'execSync(`npx tsdx build --name Shapes`);',
  `await execa('tsdx', [\n  'build',\n  '--name',\n  'Shapes',\n]);`,
])('a program that runs the tool is listed, and its options are kept (%#)', async (code) => {
  const { config, notes } = await migrate({
    ...INDEX,
    'make/all.js': `// tsdx build\nconsole.log('tsdx build starts');\n${code}`,
    'package.json': old('tsdx', 'node make/all.js'),
  });
  expect(notes).toContain('make/all.js:3: runs tsdx');
  expect(config).toMatchObject({ legacy: 'loose', fileName: 'shapes' });
});

test("microbundle 0.12's modern file is the one in esmodule", async () => {
  const { lib, config } = await migrate({
    ...INDEX,
    'package.json': old('microbundle', 'microbundle', {
      main: 'dist/index.js',
      module: 'dist/index.module.js',
      esmodule: 'dist/index.next.js',
      exports: { import: './dist/index.module.js', require: './dist/index.js' },
      devDependencies: { microbundle: '^0.12.3' },
    }),
  });
  expect(config.skip).toBeUndefined();
  expect(await planned(lib)).toEqual(
    ['index.js', 'index.module.js', 'index.next.js', 'index.umd.js'].map((name) => `dist/${name}`),
  );
});

test('what no comparison can show is listed', async () => {
  const { config, notes } = await migrate({
    'src/index.ts': 'export default async function later() {}',
    'fix.cjs': `edit('dist/index.d.ts');`,
    'package.json': old('microbundle', 'microbundle && node fix.cjs', { minify: { compress: { drop_console: true } } }),
  });
  for (const text of ["Terser's compress", 'about 1.3 kB larger', 'fix.cjs: may work on the declarations'])
    expect(notes).toContain(text);
  expect(config.keepClassNames).toBe(false);
});
