import path from 'node:path';
import { everywhere, exec, project, REPO } from './support/project';

const FILES = {
  'src/index.ts': `declare const __DEV__: boolean;\nexport const dev: boolean = __DEV__;`,
};

test('the API returns and throws, from CommonJS and ES modules, and prints nothing', async () => {
  const lib = project({
    ...FILES,
    'src/broken.ts': `export const n: number = '';`,
    'use.mjs': `
      import { writeFileSync } from 'node:fs';
      import { createRequire } from 'node:module';
      import { analyzePackage, build, watch, CompileError, UserError } from 'tsx-pack';
      const seen = { same: createRequire(import.meta.url)('tsx-pack').build === build };
      seen.plan = (await analyzePackage('.')).files.map(({ file }) => file);
      seen.typeError = await build({ entry: 'src/broken.ts' }).catch((error) => error instanceof CompileError && error.diagnostics);
      seen.mistake = await build({ formt: 'esm' }).catch((error) => error instanceof UserError && error.remedy);
      seen.result = await build({ format: 'esm' });
      let watcher;
      seen.watched = await new Promise((resolve) => (watcher = watch({}, (event) => event.type === 'success' && resolve(event.result.files.length))));
      await (await watcher).close();
      writeFileSync('seen.json', JSON.stringify(seen));`,
  }).link('tsx-pack');
  expect(await exec(process.execPath, ['use.mjs'], { cwd: lib.root })).toMatchObject({ code: 0, output: '' });
  expect(JSON.parse(lib.read('seen.json'))).toMatchObject({
    same: true,
    plan: expect.arrayContaining(['dist/index.js', 'dist/lib.esm.js', 'dist/index.d.ts']),
    typeError: [{ file: lib.path('src/broken.ts'), line: 1, column: 14, code: 2322 }],
    mistake: 'Did you mean "format"?',
    result: {
      cached: false,
      warnings: [],
      compiler: { name: 'native' },
      files: expect.arrayContaining([expect.objectContaining({ path: 'dist/lib.esm.js', kind: 'entry' })]),
    },
    watched: lib.list().length,
  });
});

test('createRollupConfigs works as the export of a plain rollup.config.js, and gives what a build gives', async () => {
  const lib = project({
    ...FILES,
    'rollup.config.js': `module.exports = require('tsx-pack').createRollupConfigs(__dirname, { minify: { production: true } });`,
  }).link('tsx-pack');
  const result = await exec(
    process.execPath,
    [path.join(REPO, 'node_modules/rollup/dist/bin/rollup'), '-c', '--failAfterWarnings'],
    { cwd: lib.root },
  );
  expect(result).toMatchObject({ code: 0 });
  expect(await lib.inEachBuild('lib.dev')).toEqual({ ...everywhere(true), production: false });
  const byRollup = lib.contents();
  await lib.build();
  expect(byRollup).toEqual(lib.contents());
});

test('the API is typed', async () => {
  const lib = project({
    'tsconfig.json': { compilerOptions: { strict: true, module: 'node16', noEmit: true, types: ['node'] } },
    'a.cts': `import { build } from 'tsx-pack';\nbuild({ format: 'esm' }).then((result) => result.files[0].size.toFixed());`,
    'b.mts': `import { defineConfig } from 'tsx-pack';
      export default defineConfig({ rollup: (config, { env }) => (config.plugins.push({ name: env ?? '' }), config) });
      // @ts-expect-error
      defineConfig({ format: 'ems' });`,
  }).link('tsx-pack', '@types/node');
  const tsc = path.join(REPO, `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`);
  expect(await exec(tsc, [], { cwd: lib.root })).toMatchObject({ code: 0, output: '' });
});

test('--dry-run names the field behind each file, and writes nothing', async () => {
  const lib = project({ ...FILES, 'package.json': { exports: { '.': { import: './dist/a.mjs' } } } });
  expect((await lib.build('--dry-run')).stdout).toMatch(/dist\/a\.mjs.*exports\["\."\]\.import/);
  expect(lib.exists('dist')).toBe(false);
});
