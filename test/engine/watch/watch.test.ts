import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { REPO, exec, project } from '../../support/project';
import { saveAtOnce, start, stopWatchers } from '../../support/watching';

afterEach(stopWatchers);

const ESM = ['watch', '--format', 'esm'];
const TSCONFIG = { compilerOptions: { strict: true, lib: ['es2020'], types: [], skipLibCheck: true } };
const built = (lib, text) => () => lib.exists('dist/lib.esm.js') && lib.read('dist/lib.esm.js').includes(text);
const valueOf = (lib) => lib.node(`return (await import('./dist/lib.esm.js')).value;`);

test.each([
  ['the native compiler', [], {}],
  ['the classic compiler', ['--compiler', 'classic'], {}],
  ['polling', [], { TSX_PACK_POLL: '30' }],
])('follows every kind of change to the sources, with %s', async (_, flags, env) => {
  const lib = project({
    'tsconfig.json': TSCONFIG,
    'src/index.ts': `import type { Kind } from './types/kind';
      import { word } from './word';
      export const value: Kind = word;`,
    'src/word.ts': `export const word = 'one';`,
  });
  const watcher = start(lib, [...ESM, ...flags], env);
  const save = (files, outcome, holds) => watcher.after(() => lib.write(files), outcome, holds);
  const rename = (from, to) => fs.renameSync(lib.path(from), lib.path(to));
  const word = (text) => `export const word = '${text}';`;

  await watcher.first('failure');
  await save({ 'src/types/kind.ts': 'export type Kind = string;' });
  expect(await valueOf(lib)).toBe('one');

  await save({ 'src/types/kind.ts': 'export type Kind = number;' }, 'failure');
  await watcher.until(() => watcher.stderr.includes('src/index.ts:3:20 - error TS2322'));
  expect(await valueOf(lib)).toBe('one');
  await save({ 'src/types/kind.ts': 'export type Kind = string | 7;' });
  expect(lib.read('dist/types/kind.d.ts')).toContain('string | 7');

  // A temporary file renamed over the source, twice; then the source moved away and written anew.
  for (const text of ['two', 'three']) {
    const saveAtomically = () =>
      lib.write({ 'src/word.ts.tmp': word(text) }) && rename('src/word.ts.tmp', 'src/word.ts');
    await watcher.after(saveAtomically, 'success', built(lib, text));
  }
  const saveLikeVim = () => {
    rename('src/word.ts', 'src/word.ts~');
    lib.write({ 'src/word.ts': word('four') }).remove('src/word.ts~');
  };
  await watcher.after(saveLikeVim, 'success', built(lib, 'four'));

  await watcher.after(() => rename('src/word.ts', 'src/other.ts'), 'failure');
  await save({ 'src/word/index.ts': word('five') }, 'success', built(lib, 'five'));
  await save({ 'src/word.ts': word('shadow') }, 'success', built(lib, 'shadow'));

  await watcher.after(() => rename('src', 'moved'), 'failure');
  await save({ 'src/index.ts': 'export const value = typeof LATE;' }, 'failure');
  await save({ 'src/globals.d.ts': 'declare const LATE: number;' });
  await save({ 'src/index.ts': `export const value = 'six';` }, 'success', built(lib, 'six'));
  expect(await valueOf(lib)).toBe('six');
  expect(lib.list()).toEqual(['index.d.ts', 'lib.esm.js', 'lib.esm.js.map']);
});

test('follows package.json, the tsconfig, the config and what they import, also while they are broken', async () => {
  const lib = project({
    'package.json': '{ "name": "lib", }',
    'tsconfig.json': { extends: '../shared/base.json' },
    '../shared/base.json': TSCONFIG,
    'src/index.ts': `export const value = (x?: { y: string }) => x?.y;`,
  });
  const watcher = start(lib, ESM);
  const save = (files, outcome, holds) => watcher.after(() => lib.write(files), outcome, holds);
  await watcher.first('failure');
  await save({ 'package.json': { name: 'lib' } }, 'success', built(lib, 'x?.y'));

  const older = { compilerOptions: { ...TSCONFIG.compilerOptions, target: 'es2017' } };
  await save({ '../shared/base.json': older }, 'success', built(lib, 'void 0'));
  await save(
    { 'tsx-pack.config.mjs': `import banner from './tools/banner.mjs'; export default { banner };` },
    'failure',
  );
  await save({ 'tools/banner.mjs': `export default '// first';` }, 'success', built(lib, '// first'));
  await save({ 'tools/banner.mjs': `export default (;` }, 'failure');
  await save({ 'tools/banner.mjs': `export default '// second';` }, 'success', built(lib, '// second'));

  await save({ 'package.json': { name: 'renamed' } });
  expect(lib.list()).toEqual(['index.d.ts', 'renamed.esm.js', 'renamed.esm.js.map']);

  await save({ 'src/index.ts': `export { value } from 'dep';` }, 'failure');
  await save({
    'node_modules/dep/index.d.ts': 'export const value: 1;',
    'node_modules/dep/index.js': 'exports.value = 1;',
    'node_modules/.package-lock.json': { packages: {} },
  });
  await save({ 'node_modules/dep/index.d.ts': 'export const other: 1;' }, 'failure');
});

test('follows a linked file, and the files that watchFiles names', async () => {
  const lib = project({
    'src/index.js': `export { value } from './linked.js';`,
    '../outside/real.js': `export const value = 'one';`,
    'notes.txt': 'a',
    'tsx-pack.config.js': `const fs = require('fs');
      const data = fs.existsSync('data') ? fs.readdirSync('data').filter((name) => name.endsWith('.csv')) : [];
      module.exports = {
        watchFiles: ['notes.txt', 'data/*.csv', '../outside/docs'],
        banner: '// ' + fs.readFileSync('notes.txt') + ' [' + data + ']',
      };`,
  });
  fs.symlinkSync('../../outside/real.js', lib.path('src/linked.js'));
  const watcher = start(lib, ESM);
  const save = (files, text) => watcher.after(() => lib.write(files), 'success', built(lib, text));
  await watcher.first();
  await save({ '../outside/real.js': `export const value = 'two';` }, 'two');
  await save({ 'notes.txt': 'b' }, '// b []');
  await save({ 'data/x.csv': '1', 'data/ignored.txt': '' }, '// b [x.csv]');
  await save({ 'data/x.csv': '2' }, 'two');
  await watcher.after(() => lib.remove('data/x.csv'), 'success', built(lib, '// b []'));
  await save({ '../outside/docs/deep/page.md': 'new' }, 'two');
  await save({ '../outside/docs/deep/page.md': 'edited' }, 'two');
  expect(watcher.starts().join()).not.toContain('ignored.txt');
});

test('a save during a build is never lost, at whatever stage it comes', async () => {
  const lib = project({
    'src/index.ts': `export { value } from './value';`,
    'src/value.ts': `export const value = 'step0';`,
    'tsconfig.json': TSCONFIG,
    'tsx-pack.config.js': `const fs = require('fs');
      const stages = ['buildEnd', 'buildStart', 'renderChunk', 'writeBundle', 'closeBundle'];
      let step = 0;
      exports.rollup = (config) => {
        const stage = stages[step++];
        const save = () => void fs.writeFileSync('src/value.ts', "export const value = 'step" + step + "';");
        if (stage) config.plugins.push({ name: 'editor', [stage]: save });
        return config;
      };`,
  });
  await start(lib, ESM).after(() => {}, 'success', built(lib, 'step5'));
  expect(await valueOf(lib)).toBe('step5');
});

test('what builds, plugins and hooks write, and what no build reads, starts no build', async () => {
  const lib = project({
    'package.json': { main: 'index.js', types: 'index.d.ts', mangle: { regex: '^_' } },
    'mangle.json': {},
    'tsconfig.json': TSCONFIG,
    'src/index.ts': `export const value = { _a: 0 };`,
    'src/index.test.ts': '',
    'log.js': `require('fs').appendFileSync('hook.log', '.'); require('fs').writeFileSync('run-' + process.pid, '');`,
  });
  const watcher = start(lib, ['watch', '--outDir', '.', '--format', 'cjs', '--onSuccess', 'node log.js']);
  const hookRuns = (count) => () => lib.exists('hook.log') && lib.read('hook.log').length >= count;
  await watcher.after(() => {}, 'success', hookRuns(1));
  for (const [round, name] of ['_b', '_c'].entries()) {
    const others = {
      'README.md': name,
      'src/index.test.ts': name,
      [`src/${name}.test.ts`]: '',
      'src/.index.ts.swp': '',
    };
    const save = () => saveAtOnce(lib.write(others), { 'src/index.ts': `export const value = { ${name}: 0 };` });
    await watcher.after(save, 'success', hookRuns(round + 2));
  }
  expect(watcher.starts()).toEqual(['', 'src/index.ts', 'src/index.ts']);
  expect(lib.read('index.d.ts')).toContain('_c');
});

test('a plugin that writes a source in each build causes no endless loop', async () => {
  const lib = project({
    'src/index.js': `export { value } from './generated.js';`,
    'tsx-pack.config.js': `exports.rollup = (config) => {
      require('fs').writeFileSync('src/generated.js', 'export const value = 1;');
      return config;
    };`,
  }).link('tsx-pack');
  // The watcher looks for changes as soon as a build ends. Timers fire in order on any machine, so if none has begun
  // by the time of a later one, the watcher is at rest.
  const starts = await lib.node(`
    let starts = 0, stop;
    const stopped = new Promise((resolve) => (stop = resolve));
    const watcher = await require('tsx-pack').watch({ format: 'esm' }, ({ type }) => {
      if (type === 'start' && ++starts > 5) stop();
      const seen = starts;
      if (type === 'success' || type === 'failure') setImmediate(() => setTimeout(() => seen === starts && stop(), 100));
    });
    await stopped;
    await watcher.close();
    return starts;`);
  expect(starts).toBeLessThanOrEqual(3);
  expect(await valueOf(lib)).toBe(1);
});

test('a reader of dist always finds whole files, development first, and the result is that of a cold build', async () => {
  const names = ['a', 'b', 'c'];
  const source = (name, { number, imports }) =>
    `${imports.map((other) => `export const ${name}${other} = () => import('./${other}');`).join('\n')}
    export const enum E { value = ${number} }
    export const ${name} = ${number};`;
  const lib = project({
    'tsconfig.json': TSCONFIG,
    'src/index.ts': `import { E } from './a'; export * as a from './a'; export const value = E.value;`,
    ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, source(name, { number: 0, imports: [] })])),
  });
  const watcher = start(lib, ['watch']);
  await watcher.first();
  expect(watcher.stdout).toMatch(/Development files are ready[^]*production\.min\.js[^]*Watching/);

  const faults = [];
  const reader = setInterval(() => {
    for (const file of ['index.js', 'lib.esm.js', 'lib.cjs.development.js', 'lib.cjs.production.min.js']) {
      const text = lib.exists(`dist/${file}`) ? lib.read(`dist/${file}`) : '';
      if (!/(\.map|\n\})\n?$/.test(text)) faults.push(`${file}: ${text}`);
    }
  }, 1);
  const edit = fc.record({
    name: fc.constantFrom(...names),
    imports: fc.subarray(['b', 'c']),
    pause: fc.constantFrom(0, 5, 30, 150),
  });
  try {
    for (const [number, { name, imports, pause }] of fc.sample(edit, { seed: 3, numRuns: 25 }).entries()) {
      lib.write({ [`src/${name}.ts`]: source(name, { number, imports }) });
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    const last = () => lib.write({ 'src/a.ts': source('a', { number: 4242, imports: ['b', 'c'] }) });
    await watcher.after(last, 'success', () => lib.read('dist/lib.cjs.production.min.js').includes('4242'));
  } finally {
    clearInterval(reader);
  }
  await watcher.stop();
  expect(faults).toEqual([]);
  const watched = lib.contents();
  lib.remove('dist');
  await lib.build('--no-cache');
  expect(watched).toEqual(lib.contents());
});

test('a file that was edited while nothing imported it is read again', async () => {
  const importing = `export { value } from '../more/part';`;
  const lib = project({
    'tsconfig.json': TSCONFIG,
    'more/part.ts': `export const value = 'old';`,
    'src/index.ts': importing,
  });
  const watcher = start(lib, ESM);
  const save = (files, text) => watcher.after(() => lib.write(files), 'success', built(lib, text));
  await watcher.first();
  await save({ 'src/index.ts': `export const value = 'alone';` }, 'alone');
  await save({ 'more/part.ts': `export const value = 'new';`, 'src/index.ts': importing }, 'new');
  expect(await valueOf(lib)).toBe('new');
});

test("the documented problem matcher finds a build's start, its end and its errors", async () => {
  const page = fs.readFileSync(path.join(REPO, 'docs/watch.md'), 'utf8');
  const { pattern, background } = JSON.parse(/```json\n([^]*?)```/.exec(page)[1]).tasks[0].problemMatcher;
  const lib = project({ 'tsconfig.json': TSCONFIG, 'src/index.ts': `\nexport const value: number = '';` });
  const watcher = start(lib, ['build', '--watch', '--format', 'esm']);
  await watcher.first('failure');
  await watcher.stop();
  const lines = watcher.stdout.trimEnd().split('\n');
  expect([lines[0], lines.at(-1)]).toEqual([
    expect.stringMatching(background.beginsPattern),
    expect.stringMatching(background.endsPattern),
  ]);
  const match = new RegExp(pattern.regexp, 'm').exec(watcher.stderr);
  expect(['file', 'line', 'column', 'severity', 'code'].map((part) => match[pattern[part]])).toEqual([
    'src/index.ts',
    '2',
    '14',
    'error',
    '2322',
  ]);
});

test('watch() reports through its listener, prints nothing, and lets the process end once closed', async () => {
  const lib = project({ 'tsconfig.json': TSCONFIG, 'src/index.ts': `export const value: number = '';` }).link(
    'tsx-pack',
  );
  lib.write({
    'use.mjs': `import fs from 'node:fs';
      import { watch } from 'tsx-pack';
      const seen = [await watch({ fromat: 'esm' }).catch((error) => error.message)];
      const onSuccess = () => { throw new Error('no luck'); };
      const watcher = await watch({ format: 'esm', onSuccess }, async (event) => {
        seen.push([event.type, event.changed ?? event.error?.name ?? event.result?.files.length]);
        if (event.type === 'failure') fs.writeFileSync('src/index.ts', 'export const value = 1;');
        if (event.type !== 'hookFailure') return;
        await watcher.close();
        fs.writeFileSync('seen.json', JSON.stringify(seen));
      });
      await (await watch({ format: 'esm' }, () => seen.push('too late'))).close();`,
  });
  expect(await exec(process.execPath, ['use.mjs'], { cwd: lib.root })).toMatchObject({ code: 0, output: '' });
  expect(JSON.parse(lib.read('seen.json'))).toEqual([
    expect.stringContaining('Did you mean "format"?'),
    ['start', []],
    ['failure', 'CompileError'],
    ['start', ['src/index.ts']],
    ['development', null],
    ['success', 3],
    ['hookFailure', 'UserError'],
  ]);
});
