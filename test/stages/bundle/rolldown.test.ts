import { createRequire } from 'node:module';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { REPO, everywhere, exec, project } from '../../support/project';
import { start, stopWatchers, until } from '../../support/watching';

afterEach(stopWatchers);

const ROLLDOWN = ['--bundler', 'rolldown'];
const withoutHashes = (files) => files.map((file) => file.replace(/-[\w-]{8}\./, '-hash.')).sort();

/** Builds, and requires that Rollup had no part in it. */
async function buildAlone(lib, ...args) {
  const result = await lib.build(...ROLLDOWN, ...args);
  expect(result.stdout).toMatch(/\n {2}Rolldown linked it\.\n$/);
  return result;
}

test('gives the files that Rollup gives, with maps that lead to the source, and loads no Rollup', async () => {
  const lib = project({
    'package.json': {
      exports: Object.fromEntries(
        ['a', 'b'].map((name) => [`./${name}`, { import: `./dist/${name}.mjs`, require: `./dist/${name}.js` }]),
      ),
    },
    'src/env.d.ts': `declare const __DEV__: boolean;\ndeclare module '*.css';`,
    'src/a.css': 'a { top: 0 }',
    'src/a.ts': `import './a.css';\nexport { state } from './state';\nexport const later = () => import('./later');`,
    'src/b.ts': `import { state, self } from './state';\ntype Unused = 1;\nexport default () => [++state.count, self(), __DEV__ && Math.max(1)];`,
    'src/state.ts': `export const state = { count: 0 };\nexport function self(this: unknown) { return typeof this; }`,
    'src/later.ts': `export const late = 7;`,
  });
  await lib.build('--bundler', 'rollup');
  const ofRollup = withoutHashes(lib.list());
  await buildAlone(lib);
  expect(withoutHashes(lib.list())).toEqual(ofRollup);

  const use = (load) =>
    `const [a, b] = [${load}('lib/a'), ${load}('lib/b')]; return [b.default(), a.state, (await a.later()).late]`;
  expect(await lib.node(use('await import'))).toEqual([[1, 'undefined', 1], { count: 1 }, 7]);
  expect(await lib.node(use('require'))).toEqual([[1, 'undefined', 1], { count: 1 }, 7]);
  const production = { env: { NODE_ENV: 'production' } };
  expect(await lib.node(use('require'), production)).toEqual([[1, 'undefined', false], { count: 1 }, 7]);

  for (const file of ['dist/b.mjs', 'dist/b.cjs.development.js', 'dist/b.cjs.production.min.js']) {
    const lines = lib.read(file).split('\n');
    const at = lines.findIndex((line) => line.includes('.count'));
    const position = { line: at + 1, column: lines[at].indexOf('++') };
    const found = originalPositionFor(new TraceMap(lib.read(`${file}.map`)), position);
    expect(found).toMatchObject({ source: '../src/b.ts', line: 3, column: 22 });
  }

  const loaded = `await require(${JSON.stringify(REPO)}).build({ bundler: 'rolldown', cache: false });
    return Object.keys(require.cache).includes(${JSON.stringify(createRequire(__filename).resolve('rollup'))});`;
  expect(await lib.node(loaded)).toBe(false);
});

test('keeps class names, early uses of a class, import.meta and what bundled CommonJS exports', async () => {
  const lib = project({
    'package.json': { dependencies: { plain: '*', marked: '*' }, 'tsx-pack': { inline: ['inner'] } },
    'node_modules/plain/index.js': `module.exports = new (class { #own = 'method'; get inherited() { return this.#own; } })();`,
    'node_modules/marked/index.js': `exports.__esModule = true; exports.named = 1;`,
    'node_modules/inner/package.json': { main: 'index.cjs' },
    'node_modules/inner/index.cjs': `exports.count = 0; exports.bump = () => { exports.count++; };`,
    'src/other.js': `export class Shape { static self = () => Shape; }`,
    'src/index.js': `import { Shape as Other } from './other.js';
      import plain from 'plain';
      import { named } from 'marked';
      import * as inner from 'inner';
      import { bump, count } from 'inner';
      let early;
      try { early = Object.keys(Late); } catch (error) { early = error.name; }
      class Shape { static self = () => Shape; }
      export class Late {}
      export const facts = () => (bump(), [
        [Shape, Other].map((one) => one.name), early, plain.inherited, named,
        count, Object.keys(inner).sort(), import.meta.url.split('/').at(-2),
      ]);`,
  });
  await buildAlone(lib);
  expect(await lib.inEachBuild('lib.facts()')).toEqual(
    everywhere([['Shape', 'Shape'], 'ReferenceError', 'method', 1, 1, ['bump', 'count', 'default'], 'dist']),
  );
});

test('runs Rollup plugins, with their filters, emitted files and last hooks', async () => {
  const lib = project({
    'tsx-pack.config.cjs': `
      const { appendFileSync, existsSync } = require('node:fs');
      module.exports = { plugins: [{
        name: 'words',
        resolveId: { filter: { id: /^virtual:/ }, handler: (id) => '\\0' + id },
        load: { filter: { id: /^\\0virtual:/ }, handler() {
          const file = this.emitFile({ type: 'asset', fileName: 'note.txt', source: 'noted' });
          return 'export default import.meta.ROLLUP_FILE_URL_' + file;
        } },
        transform: { filter: { id: '**/word.js', code: 'WORD' }, handler: (code) => code.replace('WORD', 'changed') },
        writeBundle: (_, bundle) => appendFileSync('log.txt', Object.keys(bundle).every((file) => existsSync('dist/' + file)) + ' '),
        closeBundle: () => appendFileSync('closed.txt', '.'),
      }] };`,
    'src/word.js': `export const word = 'WORD';`,
    'src/index.js': `export { default as url } from 'virtual:note';\nexport * from './word.js';\nexport const kept = 'WORD';`,
  });
  await buildAlone(lib);
  const read = `[lib.word, lib.kept, require('fs').readFileSync(new URL(lib.url), 'utf8')]`;
  expect(await lib.inEachBuild(read)).toEqual(everywhere(['changed', 'WORD', 'noted']));
  expect([lib.read('log.txt'), lib.read('closed.txt')]).toEqual(['true true true ', '...']);
});

test('leaves to Rollup what it cannot do, and says so, also from the cache', async () => {
  const lib = project({ 'src/index.js': `export const word = 'same';` });
  const lines =
    '  Rollup linked dist/lib.amd.development.js and 1 more, because Rolldown has no amd format.\n' +
    '  Rolldown linked the rest.\n';
  for (const start of ['Built', 'Restored']) {
    const { stdout } = await lib.build(...ROLLDOWN, '--format', 'esm,amd');
    expect(stdout).toContain(`\n${start}`);
    expect(stdout).toContain(lines);
  }
  lib.write({ 'tsx-pack.config.cjs': `module.exports = { rollup: (config) => config };` });
  const { stdout } = await lib.build(...ROLLDOWN);
  expect(stdout).toMatch(/Rollup linked .* and 2 more, because the config has a "rollup" hook\.\n$/);
  expect(await lib.inEachBuild('lib.word')).toEqual(everywhere('same'));
});

test('keeps a shebang, an inherited getter, and a directive in a chunk that also holds helpers', async () => {
  const lib = project({
    'package.json': { bin: 'dist/cli.cjs', dependencies: { plain: '*' } },
    'node_modules/plain/index.js': `module.exports = new (class { #own = 'word'; get word() { return this.#own; } })();`,
    'src/client.js': `'use client';\nimport plain, { word } from 'plain';\nexport const get = () => plain && word;`,
    'src/cli.js': `#!/usr/bin/env -S node --no-warnings\nimport { get } from './client.js';\nconsole.log(get());`,
  });
  await buildAlone(lib);
  expect(lib.read('dist/cli.cjs')).toMatch(/^#!\/usr\/bin\/env -S node --no-warnings\n[^!]*$/);
  const holders = Object.entries(lib.contents()).filter(([file, code]) => /\.cjs$/.test(file) && /\bget = /.test(code));
  expect(holders.map(([, code]) => code.split('\n')[0])).toEqual([`'use client';`]);
  expect((await exec(process.execPath, [lib.path('dist/cli.cjs')])).output).toBe('word\n');
});

test.each([
  [`outputOptions: (output) => ({ ...output, banner: '/* mark */' })`, 'dist/lib.esm.js'],
  [`generateBundle(_, all) { all['a.txt'] = { type: 'asset', fileName: 'a.txt', source: 'mark' }; }`, 'dist/a.txt'],
])('a plugin gets its way through Rollup: %s', async (hook, file) => {
  const lib = project({
    'tsx-pack.config.cjs': `module.exports = { plugins: [{ name: 'own', ${hook} }] };`,
    'src/index.js': 'export default 1;',
  });
  expect((await lib.build(...ROLLDOWN, '-f', 'esm')).stdout).toContain('because a plugin ');
  expect(lib.read(file)).toContain('mark');
});

test('a plugin finds the fields of a chunk that it would under Rollup', async () => {
  const lib = project({
    'package.json': { dependencies: { plain: '*' } },
    'tsx-pack.config.cjs': `
      const facts = ({ importedBindings, referencedFiles, isImplicitEntry, implicitlyLoadedBefore }) =>
        [importedBindings, referencedFiles, isImplicitEntry, implicitlyLoadedBefore];
      const seen = [];
      module.exports = { plugins: [{
        name: 'facts',
        transform(code) {
          const file = this.emitFile({ type: 'asset', fileName: 'note.txt', source: 'note' });
          return { code: code + '\\nexport const url = import.meta.ROLLUP_FILE_URL_' + file + ';', map: null };
        },
        renderChunk: (_, chunk) => void seen.push(facts(chunk)),
        generateBundle: (_, bundle) => void seen.push(facts(bundle['lib.esm.js'])),
        writeBundle: (_, bundle) => require('fs').writeFileSync('seen.json', JSON.stringify([...seen, facts(bundle['lib.esm.js'])])),
      }] };`,
    'src/index.js': `import one, { two } from 'plain';\nexport const both = [one, two];`,
  });
  await lib.build('-f', 'esm', '--bundler', 'rollup');
  const ofRollup = lib.read('seen.json');
  expect(JSON.parse(ofRollup)[0]).toEqual([{ plain: ['default', 'two'] }, ['note.txt'], false, []]);
  await buildAlone(lib, '-f', 'esm');
  expect(lib.read('seen.json')).toBe(ofRollup);
});

test('a variable with the name of a global does not come between import.meta.url and that global', async () => {
  const lib = project({
    'src/index.js': `const { document } = { document: {} };\nexport const facts = () => [document, import.meta.url.split('/').at(-2)];`,
  });
  await lib.build(...ROLLDOWN);
  expect(await lib.inEachBuild('lib.facts()')).toEqual(everywhere([{}, 'dist']));
});

test('tells a mistake in the words that Rollup has for it', async () => {
  const lib = project({ 'src/a.js': '' });
  for (const code of [`export { gone } from './a.js';`, `import './missing.js';`, `export const a = await 1;`]) {
    lib.write({ 'src/index.js': code });
    expect(await lib.fail('build', ...ROLLDOWN)).toBe(await lib.fail('build', '--bundler', 'rollup'));
  }
});

test('watch follows edits, new files and mended mistakes', async () => {
  const lib = project({ 'src/index.ts': `export const word = 'one';` });
  const watcher = start(lib, ['watch', ...ROLLDOWN]);
  const holds = (word) => until(() => lib.read('dist/lib.cjs.production.min.js').includes(word));
  await watcher.first();
  lib.write({ 'src/index.ts': `export { word } from './two';` });
  await until(() => watcher.stderr.includes('./two'));
  lib.write({ 'src/two.ts': `export const word = 'second';` });
  await holds('second');
  expect(await lib.inEachBuild('lib.word')).toEqual(everywhere('second'));
});

test.each(['rollup', 'rolldown'])('%s gives a kept module a name that a URL can hold', async (bundler) => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs' },
    'src/c# 100%.js': `export const word = 'sharp';`,
    'src/index.js': `export { word } from './c# 100%.js';`,
  });
  await lib.build('--bundler', bundler, '--preserveModules');
  expect(await lib.node(`return (await import('./dist/index.mjs')).word`)).toBe('sharp');
});

test('Node sees a name whose value the minifier has put in', async () => {
  const lib = project({ 'src/index.js': `export var late;\nlate = 'set';` });
  await buildAlone(lib, '--minifier', 'terser');
  expect(await lib.node(`return (await import('./dist/lib.cjs.production.min.js')).late`)).toBe('set');
});

describe('what a module passes on from a package', () => {
  const twoEntries = (shared, index) =>
    project({
      'package.json': {
        dependencies: { plain: '1' },
        exports: {
          '.': { import: './dist/index.mjs', require: './dist/index.cjs' },
          './shared': { import: './dist/shared.mjs', require: './dist/shared.cjs' },
        },
      },
      'node_modules/plain/package.json': { name: 'plain', version: '1.0.0' },
      'node_modules/plain/index.js': `exports.value = 1;`,
      'src/shared.js': `${shared} export const own = Date.now() > 0;`,
      'src/index.js': index,
    });
  const inBoth = (lib, expression) =>
    lib.node(
      `return [require('./dist/index.cjs'), await import('./dist/index.mjs')].map((lib) => ${expression} ?? null);`,
    );

  test.each([
    [`export { default as all } from 'plain';`, `export * from './shared.js';`, 'lib.all?.value'],
    [`import all from 'plain'; export { all };`, `export { all } from './shared.js';`, 'lib.all?.value'],
    [`export * as all from 'plain';`, `export * from './shared.js';`, 'lib.all.default?.value'],
    [`export * from 'plain';`, `import { value } from './shared.js'; export const got = value;`, 'lib.got'],
  ])('%s reaches another entry', async (shared, index, expression) => {
    const lib = twoEntries(shared, index);
    await lib.build(...ROLLDOWN);
    expect(await inBoth(lib, expression)).toEqual([1, 1]);
  });

  test("an export * beside the project's own names stays with Rolldown", async () => {
    const lib = twoEntries(`export * from 'plain';`, `import { own } from './shared.js'; export const got = own;`);
    await buildAlone(lib);
    expect(await inBoth(lib, 'lib.got')).toEqual([true, true]);
  });
});
