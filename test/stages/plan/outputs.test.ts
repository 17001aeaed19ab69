import fs from 'node:fs';
import path from 'node:path';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { inBrowser } from '../../support/browser';
import { COMPILERS, everywhere, exec, project, BIN, REPO } from '../../support/project';

function original(lib, file, text) {
  const lines = lib.read(file).split('\n');
  const line = lines.findIndex((one) => one.includes(text));
  const map = new TraceMap(lib.read(`${file}.map`));
  const found = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf(text) });
  return `${found.source}:${found.line}`;
}

describe.each(COMPILERS)('%s compiler', (compiler) => {
  test("writes tsdx's files, whose maps lead to the sources", async () => {
    const lib = project({
      'package.json': { name: '@scope/My-Lib' },
      'tsconfig.json': { compilerOptions: { esModuleInterop: true } },
      'src/index.ts': `export { fail } from './fail';\nexport const mode = process.env.NODE_ENV;\ndeclare const process: any;`,
      'src/fail.ts': `interface Unused {}\n\nexport function fail(): never {\n  // @ts-ignore\n  if (__DEV__) console.log(1);\n  throw new RangeError('no');\n}`,
    });
    const { stdout } = await lib.build('--compiler', compiler, '--format', 'cjs,esm,umd,system');
    const builds = ['cjs', 'system', 'umd'].flatMap((format) => [`${format}.development`, `${format}.production.min`]);
    const files = [...builds, 'esm'].map((name) => `my-lib.${name}.js`);
    expect(lib.list()).toEqual(
      ['fail.d.ts', 'index.d.ts', 'index.js', ...files.flatMap((file) => [file, `${file}.map`])].sort(),
    );
    expect(stdout).toMatch(/dist\/my-lib\.esm\.js +\d+ B +\d+ B gzip\n/);
    expect(stdout).not.toContain('\x1b');

    expect(await lib.inEachBuild('lib.mode', 'my-lib')).toEqual({
      development: 'development',
      production: 'production',
      esm: 'development',
    });
    expect(lib.read('dist/my-lib.esm.js')).toContain('process.env.NODE_ENV');
    expect(await lib.node(`return [(await import('./dist/index.js')).mode, require('./dist').__esModule]`)).toEqual([
      'development',
      true,
    ]);
    for (const file of files) expect(original(lib, `dist/${file}`, 'throw')).toBe('../src/fail.ts:6');
    expect(JSON.stringify(lib.contents())).not.toContain(path.dirname(lib.root));
  });

  test('resolves as TypeScript does, and leaves nothing outside the outputs', async () => {
    const lib = project({
      'package.json': {
        imports: { '#where': { node: './src/node.ts', default: './dist/web.js' } },
        dependencies: { preset: '1' },
      },
      'node_modules/preset/package.json': { name: 'preset' },
      'node_modules/preset/strict.json': { compilerOptions: { strict: true, module: 'nodenext', noEmit: true } },
      'config/paths.json': { compilerOptions: { paths: { '@/*': ['../src/*'] } } },
      'tsconfig.json': `{
        // A comment.
        "extends": ["preset/strict", "./config/paths.json"],
        "compilerOptions": { "composite": true, "incremental": true, "outDir": "out", "outFile": "all.js", },
        "references": [{ "path": "./tools" }],
      }`,
      'tools/tsconfig.json': { compilerOptions: { composite: true } },
      'src/index.ts': `
        import { a } from './a.js';
        import { b } from './b.ts';
        import { c } from '@/deep';
        import { where } from '#where';
        import data, { list } from './data.json';
        import legacy = require('./legacy.cjs');
        export * from './only-types';
        export const all = [a, b, c, where, data.name, list, legacy()];
        export const later = () => import('./later.js').then((module) => module.value);`,
      'src/a.ts': `export const a = 'a';`,
      'src/b.ts': `export const b = 'b';`,
      'src/deep/index.tsx': `export const c = 'c';`,
      'src/node.ts': `export const where: string = 'node';`,
      'src/web.ts': `export const where: string = 'web';`,
      'src/legacy.cts': `export = () => 'assigned';`,
      'src/later.ts': `export const value = 'later';`,
      'src/empty.ts': '',
      'src/only-types.d.ts': `export interface Only {}`,
      'src/data.json': { name: 'json', list: [1] },
      'src/broken.test.ts': `const n: number = 'text';`,
      'src/button.stories.tsx': `import 'not-installed'; export const n: number = 'text';`,
    });
    const before = lib.list('.');
    expect((await lib.build('--compiler', compiler, '--no-cache')).stderr.match(/^\S.*/gm)).toEqual([
      expect.stringContaining('"#where" is bundled as src/web.ts, also for consumers who should get src/node.ts.'),
    ]);
    expect(await lib.inEachBuild('[lib.all, await lib.later()]')).toEqual(
      everywhere([['a', 'b', 'c', 'web', 'json', [1], 'assigned'], 'later']),
    );
    expect(lib.list('.').filter((file) => !file.startsWith('dist/'))).toEqual(before);
    expect(lib.list().filter((file) => /later.*\.js$/.test(file))).toHaveLength(3);
    expect(lib.list().join()).not.toMatch(/test|stories/);
  });

  test('reports all type errors at once, and keeps the last good dist', async () => {
    const lib = project({ 'src/index.ts': `export const n = 1;` });
    await lib.build('--format', 'esm');
    const good = lib.contents();
    lib.write({
      'src/index.ts': `import type { T } from './types';\nimport './missing';\nexport const n: number = 'one';\nexport type U = T;`,
      'src/types.ts': `export type T = Nothing;`,
    });
    const message = await lib.fail('build', '--compiler', compiler);
    expect(message).toContain("src/index.ts:3:14 - error TS2322: Type 'string' is not assignable to type 'number'.");
    expect(message).toContain("3 | export const n: number = 'one';\n    |              ~\n");
    expect(message).toContain('src/types.ts:1:17 - error TS2304');
    expect(lib.contents()).toEqual(good);

    lib.write({ 'src/missing.ts': '' });
    await lib.build('--compiler', compiler, '--transpile-only', '--format', 'esm');
    expect(await lib.node(`return (await import('./dist/lib.esm.js')).n`)).toBe('one');
  });

  test('gives the same bytes however the files were saved, wherever they lie, under any NODE_ENV', async () => {
    const files = {
      'package.json': '{ "name": "lib", "version": "1.0.0" }\n',
      'tsconfig.json': '{\n  "compilerOptions": { "target": "es2021" }\n}\n',
      'src/index.ts':
        "import data from './data.json';\n// @ts-ignore\nimport { b } from './b.js';\ndeclare const __DEV__: boolean;\n/** Doc\n * é */\nexport const text = `é\n${data.a}${b}` + __DEV__;\n",
      'src/b.js': 'export const b = `ü\n`;\n',
      'src/data.json': '{\n  "a": "ñ"\n}\n',
    };
    const encodings = [
      (text) => Buffer.from(text, 'utf16le'),
      (text) => Buffer.from(text),
      (text) => Buffer.from(text, 'utf16le').swap16(),
    ];
    const saved = Object.entries(files).map(([file, text], at) => [
      file,
      encodings[(at + 1) % 3](`\ufeff${text.replaceAll('\n', '\r\n')}`),
    ]);
    const clean = project(files);
    const odd = project(Object.fromEntries(saved), { folder: 'mój [lib] (1) $& #a' });
    const link = path.join(odd.root, '../link');
    fs.symlinkSync(odd.root, link, 'junction');

    expect((await clean.run(['build', '--compiler', compiler], { NODE_ENV: 'production' })).code).toBe(0);
    const result = await exec(process.execPath, [BIN, 'build', '--compiler', compiler, '--cwd', link], {
      env: { NODE_ENV: 'test' },
    });
    expect(result).toMatchObject({ code: 0, stderr: '' });
    expect(odd.contents()).toEqual(clean.contents());
    expect((await clean.inEachBuild('lib.text')).production).toBe('é\nñü\nfalse');
  });
});

test('builds plain JavaScript with JSX and Flow, and TypeScript that only JavaScript imports', async () => {
  const lib = project({
    'package.json': { peerDependencies: { react: '*' } },
    'src/index.js': `
      import { twice } from './typed';
      import { flow } from './flow';
      import old from './old';
      export const element = () => <b title={twice(flow(old.one))}><>x</></b>;
      export class Box { static size = null ?? 3; }`,
    'src/typed.ts': `const enum N { Two = 2 }\nexport const twice = (n: number) => n * N.Two;`,
    'src/flow.js': `// @flow\nexport const flow = (n: number): number => n + 1;`,
    'src/old.js': `module.exports = { one: require('./one.cjs') };`,
    'src/one.cjs': `module.exports = 1;`,
  }).link('react', 'react-dom');
  expect((await lib.build()).stderr).toBe('');
  const use = `[require('react-dom/server').renderToStaticMarkup(lib.element()), lib.Box.size]`;
  expect(await lib.inEachBuild(use)).toEqual(everywhere(['<b title="4">x</b>', 3]));
  expect(lib.read('dist/lib.esm.js')).not.toContain('static size');
});

test('bare imports stay external, with a warning for those that are not declared', async () => {
  const lib = project({
    'package.json': { dependencies: { 'esm-only': '1', plain: '1' }, devDependencies: { tool: '1' } },
    'node_modules/esm-only/package.json': { type: 'module', exports: './index.js' },
    'node_modules/esm-only/index.js': `export default await Promise.resolve('awaited');`,
    'node_modules/plain/package.json': {},
    'node_modules/plain/sub.js': `module.exports = 'sub';`,
    'src/index.js': `
      import { sep } from 'node:path';
      import sub from 'plain/sub';
      export const load = async () => [sep, sub, (await import('esm-only')).default];
      export const others = (name) => [import('tool'), import('nowhere/x'), import(\`./\${name}.js\`)];`,
  });
  const { stderr, stdout } = await lib.build();
  expect(stdout).not.toContain('compiler');
  const warnings = stderr.match(/^warning .*/gm);
  expect(warnings).toHaveLength(3);
  expect(warnings).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^warning src\/index.js\S* import\(\) of a computed path is not bundled.$/),
      'warning src/index.js: imports nowhere, which package.json does not declare.',
      'warning src/index.js: imports tool, which is among the devDependencies only.',
    ]),
  );
  expect(await lib.inEachBuild('lib.load()')).toEqual(everywhere([path.sep, 'sub', 'awaited']));
  expect(lib.read('dist/lib.cjs.production.min.js')).toContain('node:path');
});

test('the CommonJS shape of a default export changes only when asked', async () => {
  const lib = project({ 'tsconfig.json': {}, 'src/index.js': `export default () => 1;` });
  const shape = `const lib = require('./dist'); return [typeof lib, typeof lib.default, lib.__esModule ?? false]`;
  await lib.build('-f', 'cjs');
  expect(await lib.node(shape)).toEqual(['object', 'function', false]);
  await lib.build('-f', 'cjs', '--exportEquals');
  expect(await lib.node(shape)).toEqual(['function', 'undefined', false]);
  lib.write({ 'src/index.js': `export default () => 1; export const named = 2;` });
  expect(await lib.fail('build', '--exportEquals')).toContain(
    'src/index.js: has named exports (named) beside its default',
  );
  await lib.build('-f', 'cjs');
  expect(await lib.node(shape)).toEqual(['object', 'function', false]);
});

test('a UMD build runs in Chromium, with no process and the usual globals', async () => {
  const page = (file) =>
    `<div id="root"></div><script src="react.js"></script><script src="lodash.js"></script><script src="dist/${file}"></script>`;
  const lib = project({
    'package.json': { name: 'my-lib', peerDependencies: { react: '*', 'react-dom': '*', lodash: '*' } },
    'src/index.jsx': `
      import { createRoot } from 'react-dom/client';
      import { flushSync } from 'react-dom';
      import { upperFirst } from 'lodash';
      import kebabCase from 'lodash/kebabCase';
      import invariant from 'tiny-invariant';
      export async function mount(node) {
        invariant(node, 'needs a node');
        const { NODE_ENV } = process.env;
        const { word } = await import('./later');
        flushSync(() => createRoot(node).render(<p>{upperFirst(word)} <b key="k">{kebabCase('aB')}</b> {NODE_ENV}</p>));
      }`,
    'src/later.js': `export const word = 'later';`,
    'development.html': page('my-lib.umd.development.js'),
    'production.html': page('my-lib.umd.production.min.js'),
    'lodash.js': fs.readFileSync(path.join(REPO, 'node_modules/lodash/lodash.min.js')),
  }).link('tiny-invariant');
  // React 19 ships no script of its own, so this bundles one, which also tries CommonJS dependencies.
  const react = project({
    'src/index.js': `import React from 'react'; import * as dom from 'react-dom'; import * as client from 'react-dom/client';
      Object.assign(window, { React, ReactDOM: { ...dom, ...client } });`,
    'tsconfig.json': { compilerOptions: { target: 'esnext' } },
    'package.json': { 'tsx-pack': { splitEnv: false } },
  }).link('react', 'react-dom');
  await react.build('-f', 'iife', '--external', 'none', '--no-minify', '--no-sourcemap');
  lib.write({ 'react.js': react.read(`dist/${react.list()[0]}`) });
  await lib.build('--format', 'umd', '--inline', 'tiny-invariant');

  await inBrowser(lib.root, async (page, origin) => {
    for (const env of ['development', 'production']) {
      await page.goto(`${origin}/${env}.html`);
      await page.evaluate(`myLib.mount(document.getElementById('root'))`);
      expect(await page.innerHTML('#root')).toBe(`<p>Later <b>a-b</b> ${env}</p>`);
    }
  });
});

test('Node shims appear where they are used, and top-level await is refused in CommonJS', async () => {
  const lib = project({
    'src/index.js': `
      import { basename } from 'node:path';
      export const places = [basename(__dirname), basename(new URL('.', import.meta.url).pathname), basename(import.meta.dirname)];
      export const lazy = () => require('node:os').EOL.length > 0;
      export const local = ((require) => require)(5);`,
    'src/plain.js': `export const local = ((require) => require)(5);`,
    'src/waits.js': `export const value = await 1;`,
  });
  await lib.build('--target', 'node');
  expect(await lib.inEachBuild('[lib.places, lib.lazy(), lib.local]')).toEqual(
    everywhere([['dist', 'dist', 'dist'], true, 5]),
  );
  expect((await lib.build('-f', 'esm')).stderr).toContain(
    'src/index.js:3:39: uses __dirname and require, which an ES module does not have',
  );
  await lib.build('--target', 'node', '-f', 'esm', '-i', 'src/plain.js');
  expect(JSON.stringify(lib.contents())).not.toContain('createRequire');
  expect(await lib.fail('build', '-i', 'src/waits.js')).toContain(
    'src/waits.js: uses top-level await, which the cjs format cannot hold',
  );
});

test("'use client' and 'use server' modules get chunks of their own, so a server never runs client code", async () => {
  const lib = project({
    'package.json': { peerDependencies: { react: '*' } },
    'src/index.js': `export { Counter } from './counter'; export { save } from './actions'; export { label } from './shared';`,
    'src/shared.js': `export const label = (text) => '[' + text + ']';`,
    'src/counter.js': `'use client';
      import { createContext } from 'react';
      import { label } from './shared';
      const Context = createContext(label('count'));
      export const Counter = () => Context._currentValue;`,
    'src/actions.js': `/* A comment. */\n"use server";\nimport { label } from './shared';\nexport async function save() { return label('saved'); }`,
  }).link('react');
  await lib.build();
  expect(await lib.inEachBuild('[lib.Counter(), await lib.save()]')).toEqual(everywhere(['[count]', '[saved]']));
  const scripts = Object.entries(lib.contents()).filter(([file]) => file.endsWith('.js'));
  const starting = (directive) => scripts.filter(([, code]) => code.startsWith(`'${directive}';`));
  for (const [directive, own, other] of [
    ['use client', 'createContext', 'saved'],
    ['use server', 'saved', 'createContext'],
  ]) {
    expect(starting(directive)).toHaveLength(3);
    expect(scripts.filter(([, code]) => code.includes(own))).toEqual(starting(directive));
    for (const [, code] of starting(directive)) expect(code).not.toMatch(new RegExp(`${other}|/lib\\.`));
  }

  // As a framework does: on the server, each file that starts with the directive becomes a reference.
  const onServer = (stub) => `
    const load = require.extensions['.js'];
    require.extensions['.js'] = (module, file) =>
      ${stub} && require('fs').readFileSync(file, 'utf8').startsWith("'use client'") ? (module.exports = { Counter: 'reference' }) : load(module, file);
    try { const lib = require('./dist'); return [lib.Counter, await lib.save(), lib.label('x')]; } catch (error) { return error.message; }`;
  const settings = { flags: ['--conditions', 'react-server'], env: { NODE_ENV: 'production' } };
  expect(await lib.node(onServer(true), settings)).toEqual(['reference', '[saved]', '[x]']);
  expect(await lib.node(onServer(false), settings)).toMatch(/createContext\)? is not a function/);
});

test('Are the Types Wrong sees a default export through the NODE_ENV switch', async () => {
  const sources = {
    fn: 'export default () => 1;',
    object: 'export default { a: 1 };',
    both: 'export default class {}\nexport const a = 1;',
  };
  const names = Object.keys(sources);
  const lib = project({
    'package.json': { exports: Object.fromEntries(names.map((name) => [`./${name}`, `./dist/${name}.js`])) },
    'tsconfig.json': { compilerOptions: { esModuleInterop: true } },
    ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, sources[name]])),
  }).link('@arethetypeswrong/core');
  await lib.build();
  const files = {
    'package.json': lib.read('package.json'),
    ...Object.fromEntries(lib.list().map((file) => [`dist/${file}`, lib.read(`dist/${file}`)])),
  };
  const problems = await lib.node(`
    const { Package, checkPackage } = await import('@arethetypeswrong/core');
    const files = Object.entries(${JSON.stringify(files)}).map(([file, text]) => ['/node_modules/lib/' + file, text]);
    return (await checkPackage(new Package(Object.fromEntries(files), 'lib', '1.0.0'))).problems;`);
  expect(problems.filter(({ resolutionKind }) => resolutionKind !== 'node10')).toEqual([]);
});
