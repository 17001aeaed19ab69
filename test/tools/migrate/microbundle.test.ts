import { parse } from 'acorn';
import { analyzePackage } from '../../../dist';
import { INDEX, flagsOf, installed, migrate, old, planned } from './support';

describe('microbundle', () => {
  test('the build gives single minified files, module.exports, h() and bundled devDependencies', async () => {
    const { lib } = await migrate({
      ...installed('shout', 'export const shout = (text) => text.toUpperCase();'),
      ...installed('kept', 'exports.default = "!";'),
      'src/index.js': `import { shout } from 'shout';
        import mark from 'kept';
        const h = (tag, props, child) => [tag, child];
        export default function render(text) { return <b>{shout(text) + mark}</b>; }`,
      'package.json': {
        name: 'my-lib',
        main: 'dist/foo.js',
        module: 'dist/foo.module.js',
        scripts: { build: 'microbundle' },
        dependencies: { kept: '1' },
        devDependencies: { microbundle: '^0.15.1', shout: '1' },
      },
    });
    await lib.build();
    lib.remove('node_modules/shout');
    expect(lib.list().filter((file) => !file.endsWith('.map'))).toEqual([
      'foo.js',
      'foo.modern.mjs',
      'foo.module.js',
      'foo.umd.js',
    ]);
    const results = await lib.node(`return [require('./dist/foo.js')('a'), require('./dist/foo.umd.js')('a')];`);
    expect(results).toEqual([
      ['b', 'A!'],
      ['b', 'A!'],
    ]);
    expect(lib.read('dist/foo.js').trim().split('\n')).toHaveLength(2);
    expect(() => parse(lib.read('dist/foo.module.js'), { ecmaVersion: 2015, sourceType: 'module' })).not.toThrow();
    expect(() => parse(lib.read('dist/foo.js'), { ecmaVersion: 5 })).not.toThrow();
  });

  test.each([
    [`export default 1; export { T } from './b'; export type U = 1; export interface V {}`, true],
    [`export { default } from './b'; export type { value } from './b';`, true],
    [`export default 1; export * from './b';`, undefined],
    [`export default 1; export * from 'elsewhere';`, undefined],
    [`// export default\nexport const a = 1;`, undefined],
  ])('%s gives exportEquals: %s', async (code, expected) => {
    const b = 'export type T = 1; export const value = 1; export default 2;';
    const { config } = await migrate({
      'src/index.ts': code,
      'src/b.ts': b,
      'package.json': old('microbundle', 'microbundle'),
    });
    expect(config.exportEquals).toBe(expected);
  });

  test.each([
    [{}, {}, ['dist/lib.esm.mjs', 'dist/lib.js', 'dist/lib.modern.mjs', 'dist/lib.umd.js']],
    [
      { devDependencies: { microbundle: '^0.14.2' } },
      {},
      ['dist/lib.esm.js', 'dist/lib.js', 'dist/lib.modern.js', 'dist/lib.umd.js'],
    ],
    [
      {
        type: 'module',
        main: './dist/a.cjs',
        module: './dist/a.module.js',
        unpkg: './dist/a.umd.js',
        exports: { require: './dist/a.cjs', default: './dist/a.js' },
      },
      {},
      ['dist/a.cjs', 'dist/a.js', 'dist/a.module.js', 'dist/a.umd.js'],
    ],
    [
      { main: 'dist/a.umd.js', scripts: { build: 'microbundle -f modern,umd' } },
      { format: ['modern', 'umd'] },
      ['dist/a.modern.mjs', 'dist/a.umd.js'],
    ],
    [
      { main: 'dist/a.js', scripts: { build: 'microbundle -o out -f cjs,es' } },
      { format: ['cjs', 'esm'] },
      ['dist/a.js', 'out/lib.esm.mjs', 'out/lib.js'],
    ],
    [
      { main: 'dist/a.js', source: ['src/index.ts', 'src/b.ts'], scripts: { build: 'microbundle -f cjs,umd' } },
      { format: ['cjs', 'umd'] },
      ['dist/a.js', 'dist/a.umd.js', 'dist/b.js', 'dist/b.umd.js'],
    ],
  ])('the file names stay (%#)', async (fields, flags, files) => {
    const { lib, notes } = await migrate({
      ...INDEX,
      'src/b.ts': 'export {};',
      'package.json': old('microbundle', 'microbundle', fields),
    });
    expect(await planned(lib, flags)).toEqual(files);
    expect(notes).not.toMatch(/will not|will stop/);
  });

  test('commands that differ get flags or profiles, and leave one another their files', async () => {
    const { lib, pkg, config, notes } = await migrate({
      ...INDEX,
      'src/cli.ts': 'console.log(1);',
      'package.json': {
        main: 'dist/lib.js',
        types: 'dist/index.d.ts',
        bin: 'dist/cli.js',
        scripts: {
          build: 'microbundle -f cjs',
          'build:cli': 'microbundle -i src/cli.ts -o dist/cli.js -f cjs --target node',
          'build:web': 'microbundle -f umd -o web/page.js',
          dev: 'microbundle watch -f cjs',
          debug: 'npm run build -- --output debug',
        },
      },
    });
    expect(config.clean).toBe(false);
    expect(await planned(lib, flagsOf(pkg.scripts.build))).toEqual(['dist/lib.js']);
    expect(flagsOf(pkg.scripts.dev)).toEqual(flagsOf(pkg.scripts.build));
    expect(pkg.scripts['build:web']).toBe('tsx-pack build -f umd --profile web');
    expect(await planned(lib, flagsOf(pkg.scripts['build:web']))).toEqual(['web/page.umd.js']);
    expect(notes).toContain('scripts.debug: passes flags on to "build"');
    const cli = await analyzePackage(lib.root, flagsOf(pkg.scripts['build:cli']));
    expect(cli.files.map(({ file }) => file)).not.toContain('dist/index.d.ts');
    expect(cli.files.filter(({ kind }) => kind !== 'types')).toMatchObject([{ file: 'dist/cli.js', minify: false }]);
  });

  test('a lone script keeps the path that --no-pkg-main gave it', async () => {
    const build = 'microbundle -f iife -o dist/page.js --no-pkg-main';
    const { lib, pkg } = await migrate({
      ...INDEX,
      'package.json': old('microbundle', build, { main: 'dist/lib.js' }),
    });
    const { files } = await analyzePackage(lib.root, flagsOf(pkg.scripts.build));
    expect(files.filter(({ kind }) => kind !== 'types')).toMatchObject([{ file: 'dist/page.js', format: 'iife' }]);
  });

  test('what cannot stay the same is listed', async () => {
    const { config, notes } = await migrate({
      'src/index.js': `import './a.module.css';\nwarning(process.env.NODE_ENV);`,
      'mangle.json': { minify: { compress: { passes: 2 } } },
      'package.json': old('microbundle', 'microbundle -f umd,iife', { main: 'dist/lib.js' }),
    });
    for (const text of ['Autoprefixer', 'hashes', 'NODE_ENV', 'mangle.json: Terser', 'dist/lib.js as iife'])
      expect(notes).toContain(text);
    expect(config.skipRewrites).toBe('all');
  });

  test('--cwd configures the package that it names', async () => {
    const { lib, pkg } = await migrate({
      'hooks/package.json': { name: 'hooks', main: 'dist/hooks.js' },
      'hooks/src/index.js': 'export const a = 1;',
      'package.json': old('microbundle', 'microbundle --cwd hooks -f cjs && (cd hooks && microbundle -f cjs)'),
    });
    expect(pkg.scripts.build).toBe('tsx-pack build --cwd hooks -f cjs && (cd hooks && tsx-pack build -f cjs)');
    expect(pkg['tsx-pack']).toBeUndefined();
    expect(JSON.parse(lib.read('hooks/package.json'))['tsx-pack']).toMatchObject({ splitEnv: false, minify: true });
  });

  test('values that the flags of tsx-pack would read otherwise move to the config', async () => {
    const build = `microbundle --define A=1.5,B=2,@c=d --external 'react,(a|b)-x' --name global.acme`;
    const { pkg, config } = await migrate({
      ...INDEX,
      'package.json': old('microbundle', build, { 'tsx-pack': { legacy: false } }),
    });
    expect(pkg.scripts.build).toBe('tsx-pack build');
    expect(config).toMatchObject({
      define: { A: '1.5', B: 2, '@c': 'd' },
      external: ['react', '/^((a|b)-x)($|\\/)/'],
      name: 'acme',
      extend: true,
      legacy: false,
    });
  });

  test.each([
    [{ jsx: 'react-jsx' }, ' --jsx React.createElement', '', undefined],
    [{ jsx: 'react', jsxFactory: 'm' }, '', '', undefined],
    [{ jsx: 'react' }, '', '', 'h'],
    [{ jsx: 'preserve', jsxFactory: 'm' }, '', '', 'h'],
    [{}, ' --jsxImportSource preact', ' --jsxImportSource preact', undefined],
  ])('JSX under %j%s', async (compilerOptions, before, after, jsx) => {
    const { pkg, config } = await migrate({
      'src/index.tsx': 'export const a = <b />;',
      'tsconfig.json': { compilerOptions },
      'package.json': old('microbundle', `microbundle${before}`),
    });
    expect([pkg.scripts.build, config.jsx]).toEqual([`tsx-pack build${after}`, jsx]);
  });
});
