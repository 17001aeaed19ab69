import fs from 'node:fs';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { REPO, everywhere, project } from '../../support/project';

const CLIENT = { 'src/env.d.ts': '/// <reference types="tsx-pack/client" />\n' };
const BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const ESM = ['--format', 'esm'];

const classesIn = (css) => [...css.matchAll(/\.([\w-]+)\{/g)].map(([, name]) => name);

describe('a library with stylesheets of every kind', () => {
  const files = {
    ...CLIENT,
    'package.json': { sideEffects: false, dependencies: { theme: '1' } },
    'tsconfig.json': { compilerOptions: { strict: true, paths: { '@/*': ['./src/*'] } } },
    'node_modules/theme/package.json': { name: 'theme', sideEffects: false, exports: { './*': './lib/*' } },
    'node_modules/theme/lib/theme.css': '.theme { top: 0 }\n/*# sourceMappingURL=gone.css.map */',
    'node_modules/theme/lib/_tokens.scss': '$gap: 7px;',
    'src/index.ts': `
      import 'theme/theme.css';
      import './first.css';
      import './unused';
      import button from '@/button.module.scss';
      import card from './card.module.css';
      import './last.less';
      import logo from './logo.svg';
      import dot from './img/a dot.png';
      import font from './font.woff2';
      import text from '@/notes.txt?raw';
      import code from './unused.ts?raw';
      import shadow from './shadow.css?inline';
      export const later = () => import('./later');
      export const values: Record<string, string> = { ...button, ...card, logo, dot, font, text, code, shadow };`,
    'src/unused.ts': `import './unused.css';\nexport const unused: number = 1;`,
    'src/unused.css': Buffer.from(
      '\uFEFF@import "https://example.com/remote.css";\r\n.unused { content: "é" }',
      'utf16le',
    ),
    'src/later.ts': `import './later.sass';\nexport const x = 1;`,
    'src/later.sass': '.later\n  top: 0\n',
    'src/first.css': `/*! licence */\n/* remark */\n@import '@/parts/part.css' print;\n.first {\n  top: 0.5px;\n  mask: url(#id), url(/site.png);\n}`,
    'src/parts/part.css': '.part { background: url("../img/a%20dot.png?v=1#x") }',
    'src/base.css': '.constructor { top: 1px }',
    'src/button.module.scss': `@use '~theme/tokens';\n@use '@/parts/mix';\n\n.button {\n  composes: constructor from './base.css';\n  margin: tokens.$gap;\n  @include mix.picture;\n}`,
    'src/parts/_mix.scss': '@mixin picture {\n  background: url(../logo.svg);\n}',
    'src/card.module.css': `.card { composes: constructor from './base.css'; top: 2px }\n:global(.page) .is-open { top: 3px }`,
    'src/last.less': `@import '@/parts/vars';\n\n.last { top: @top }`,
    'src/parts/vars.less': '@top: 4px;\n.vars { background: url(../logo.svg) }',
    'src/shadow.css': ':host { background: url(logo.svg) }',
    'src/logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"><path fill="#f00" id=\'100%\'/></svg>',
    'src/img/a dot.png': BYTES,
    'src/font.woff2': BYTES,
    'src/notes.txt': 'a "quote", `${tick}` and \\ \u2028',
  };
  let lib, output, css, values;
  beforeAll(async () => {
    lib = project(files).link('tsx-pack', 'sass', 'less');
    ({ output } = await lib.build());
    css = lib.read('dist/index.css');
    values = await lib.node(`return require('./dist').values`);
  });

  test('one file holds them in import order, whatever is shaken out', () => {
    expect(lib.list().filter((file) => file.endsWith('.css'))).toEqual(['index.css']);
    const names = classesIn(css).map((name) => name.replace(/_.{6}$/, ''));
    expect(names).toEqual('theme part first unused constructor button card is-open vars last later'.split(' '));
    expect(css).toMatch(/^@charset "UTF-8";@import "https:\/\/example.com\/remote.css";/);
    expect(css).toContain('/*! licence */@media print{.part{');
    expect(css).toContain('.first{top:0.5px;mask:url(#id), url(/site.png)}.unused{content:"é"}');
    expect(css).toContain('margin:7px');
    expect(css).not.toMatch(/remark|gone|:host/);
    expect(output).toContain('Make it ["*.css"]');
  });

  test('class names are those of the file, in every output', async () => {
    expect(await lib.inEachBuild('lib.values')).toEqual(everywhere(values));
    const [, , , , base, button, card, open] = classesIn(css);
    expect(values).toMatchObject({ button: `${button} ${base}`, card: `${card} ${base}`, 'is-open': open });
    expect(css).toContain(`.page .${open}`);
  });

  test('url() counts from the file that it is written in, and its target is copied once', () => {
    const [dot, logo, ...others] = lib.list('dist/assets');
    expect(others).toEqual([]);
    expect(fs.readFileSync(lib.path(`dist/assets/${dot}`))).toEqual(BYTES);
    expect(css).toContain(`url("assets/${dot}?v=1#x")`);
    expect(css.split(`url(assets/${logo})`)).toHaveLength(3);
  });

  test('images, fonts and text are values', async () => {
    const bytesAt = async (url) => Buffer.from(await (await fetch(url)).arrayBuffer());
    expect((await bytesAt(values.logo)).toString()).toBe(files['src/logo.svg']);
    expect(values.dot).toBe(`data:image/png;base64,${BYTES.toString('base64')}`);
    expect(values.font).toBe(`data:font/woff2;base64,${BYTES.toString('base64')}`);
    expect(values).toMatchObject({ text: files['src/notes.txt'], code: files['src/unused.ts'] });
    expect(values.shadow).toBe(`:host{background:url(${values.logo})}`);
  });

  test('the map leads to the CSS, Sass and Less', () => {
    const map = new TraceMap(lib.read('dist/index.css.map'));
    const origin = (text) => {
      const { source, line } = originalPositionFor(map, { line: 1, column: css.indexOf(text) });
      return `${source}:${line}`;
    };
    expect(['top:0.5px', '.part', 'margin:7px', 'background:url(assets/logo', '.last', '.vars'].map(origin)).toEqual([
      '../src/first.css:5',
      '../src/parts/part.css:1',
      '../src/button.module.scss:6',
      '../src/parts/_mix.scss:2',
      '../src/last.less:3',
      '../src/parts/vars.less:2',
    ]);
    expect(css).toMatch(/sourceMappingURL=index.css.map \*\/\n$/);
  });

  test('another folder gives the same bytes', async () => {
    const other = project(files, { folder: 'a b/é [x]' }).link('tsx-pack', 'sass', 'less');
    await other.build();
    expect(other.contents()).toEqual(lib.contents());
  });
});

test.each([
  [['--css-modules', 'false'], /^plain scoped$/],
  [['--css-modules'], /^plain_\S{6} scoped_\S{6}$/],
  [['--css-modules', '_[name]__[local]__[hash:base64:5]'], /^_a__plain__\S{5} _b-module__scoped__\S{5}$/],
])('%j chooses what is scoped, and how', async (flags, expected) => {
  const imports = flags[1] === 'false' ? `import './a.css'; import './b.module.css'; export const a = 1;` : '';
  const lib = project({
    'src/index.js': imports || `export { default as a } from './a.css'; export { scoped } from './b.module.css';`,
    'src/a.css': '.plain { top: 0 }',
    'src/b.module.css': '.scoped { top: 0 }',
  });
  await lib.build(...ESM, ...flags);
  const names = classesIn(lib.read('dist/index.css'));
  expect(names.join(' ')).toMatch(expected);
  const exported = await lib.node(`return { ...(await import('./dist/lib.esm.js')) }`);
  expect(exported).toEqual(imports ? { a: 1 } : { a: { plain: names[0] }, scoped: names[1] });
});

test('inline styles are harmless on a server, and reach a document in order', async () => {
  const lib = project({
    'src/index.js': `import './a.css'; import b from './b.module.css'; import text from './c.css'; export { b, text };`,
    'src/a.css': '.a { background: url(dot.png) }',
    'src/b.module.css': '.b { top: 0 }',
    'src/c.css': '.c { top: 0 }',
    'src/dot.png': BYTES,
  });
  await lib.build('--css', 'inline');
  expect(lib.list().filter((file) => /\.(css|png)$/.test(file))).toEqual([]);
  expect(await lib.inEachBuild('lib.text')).toEqual(everywhere('.c{top:0}'));
  const [name, ...added] = await lib.node(
    `const added = [];
    globalThis.document = { createElement: () => ({}), head: { appendChild: (one) => added.push(one.textContent) } };
    return [require('./dist').b.b, ...added];`,
    { env: { NODE_ENV: 'production' } },
  );
  expect(added).toEqual([`.a{background:url(data:image/png;base64,${BYTES.toString('base64')})}`, `.${name}{top:0}`]);
});

test("the project's PostCSS config runs, and package.json's style names the file", async () => {
  const lib = project({
    'package.json': { style: 'dist/css/all.css' },
    'postcss.config.js': `module.exports = { plugins: [{ postcssPlugin: 'brand', Declaration(one) { one.value = one.value.replace('brand', 'teal'); } }] };`,
    'src/index.js': `import './a.css';`,
    'src/a.css': `@import './b';\n.a {\n  color: brand;\n  background: url(missing.png);\n}\n`,
    'src/b.css': '.b { color: brand }',
  });
  const { output } = await lib.build(...ESM, '--no-minify', '--no-sourcemap');
  expect(lib.list()).toEqual(['css/all.css', 'lib.esm.js']);
  expect(lib.read('dist/css/all.css')).toBe(
    '.b { color: teal }\n.a {\n  color: teal;\n  background: url(missing.png);\n}\n',
  );
  expect(output).toContain('src/a.css:4:3: url(missing.png) names no file');
});

test('exports name a stylesheet for everything, for one entry, and for a source that nothing imports', async () => {
  const exported = [
    './dist/index.mjs',
    './dist/b.mjs',
    './dist/all.css',
    './dist/b.css',
    './dist/dark.css',
    './own.css',
  ];
  const lib = project({
    'package.json': {
      exports: Object.fromEntries(exported.map((file, index) => [index ? `./${index}` : '.', file])),
      'tsx-pack': { entries: { './1': 'src/b.js' } },
    },
    'src/index.js': `import './one.css';`,
    'src/b.js': `import './two.css';`,
    'src/one.css': '.one { top: 0 }',
    'src/two.css': '.two { top: 0 }',
    'src/dark.css': '.dark { top: 0 }',
    'own.css': '.own { top: 0 }',
  });
  await lib.build();
  const sheets = lib.list().filter((file) => file.endsWith('.css'));
  expect(Object.fromEntries(sheets.map((file) => [file, classesIn(lib.read(`dist/${file}`))]))).toEqual({
    'all.css': ['one', 'two'],
    'b.css': ['two'],
    'dark.css': ['dark'],
  });
  expect(lib.read('own.css')).toBe('.own { top: 0 }');
});

test("a tsdx hook's own plugins keep their files", async () => {
  const lib = project({
    'tsdx.config.js': `
      const postcss = require('rollup-plugin-postcss');
      module.exports = {
        rollup(config, options) {
          config.plugins.push(
            postcss({ modules: { generateScopedName: 'hook-[local]' }, inject: false, extract: options.writeMeta && 'hook.css' }),
            { name: 'url', load: (id) => (id.endsWith('.png') ? 'export default "by load";' : null) },
            { name: 'svgr', transform: (code, id) => id.endsWith('.svg') ? { code: 'export default ' + JSON.stringify(code), map: { mappings: '' } } : null },
          );
          return config;
        },
      };`,
    'src/index.js': `
      import a from './a.module.css'; import png from './a.png'; import svg from './a.svg'; import gif from './a.gif';
      export const values = [a.a, png, svg, gif];`,
    'src/a.module.css': '.a { top: 0 }',
    'src/a.png': BYTES,
    'src/a.svg': '<svg/>',
    'src/a.gif': 'GIF',
  }).link('rollup-plugin-postcss');
  await lib.build();
  expect(await lib.inEachBuild('lib.values')).toEqual(
    everywhere(['hook-a', 'by load', '<svg/>', 'data:image/gif;base64,R0lG']),
  );
  expect(lib.list().filter((file) => file.endsWith('.css'))).toEqual(['hook.css']);
  expect(lib.read('dist/hook.css')).toContain('.hook-a');
});

test.each([
  ['a.css', { 'src/a.css': '.a {\n  top: 0;\n' }, 'src/a.css:1:1: Unclosed block'],
  ['a.css', { 'src/a.css': '\n@import "./gone.css";' }, 'src/a.css:2:1: imports "./gone.css", which was not found'],
  ['a.scss', { 'src/a.scss': '.a { top: 0 }' }, 'npm install --save-dev sass'],
  [
    'a.scss',
    { 'src/a.scss': '@use "b";', 'src/_b.scss': '\n.a { top: $x }' },
    'src/_b.scss:2:11: Undefined variable',
    'sass',
  ],
  ['a.less', { 'src/a.less': '\n.a { top: @x }' }, 'src/a.less:2:11: variable @x is undefined', 'less'],
  [
    'a.module.css',
    { 'src/a.module.css': '.a { composes: bsae from "./b.css" }', 'src/b.css': '.base {}' },
    'Did you mean "base"?',
  ],
  [
    'a.module.css',
    {
      'src/a.module.css': '.a { composes: b from "./b.css" }',
      'src/b.css': '.b { composes: a from "./a.module.css" }',
    },
    'leads back to it',
  ],
  ['a.css', { 'src/a.css': '', '.postcssrc.json': { plugins: { absent: {} } } }, '.postcssrc.json: failed to load'],
])('a mistake in %s is named (%#)', async (file, files, message, ...links) => {
  const lib = project({ 'src/index.js': `import './${file}';`, ...files }).link(
    ...links.filter((one) => typeof one === 'string'),
  );
  expect(await lib.fail('build', ...ESM)).toContain(message);
});

test('minifying keeps syntax that it does not know', () => {
  const postcss = require('postcss');
  const { minifyCss } = require('../../../dist/features/styles/minify');
  const cases = {
    '.a { color: #FF0000; &:hover , .b :focus > i { top: 0.50em !important } left: 0px }':
      '.a{color:#FF0000;&:hover,.b :focus>i{top:0.50em!important}left:0px}',
    '@media (400px <= width) and (min-height: 1px) { .a { top: calc( 1px + -0.5em ) } .b {} }':
      '@media (400px <= width) and (min-height:1px){.a{top:calc( 1px + -0.5em )}}',
    '@layer a, b; @layer c {} @scope (.a :hover) { i { --on: ; --text: a ,  b; content: "a ,  b" } }':
      '@layer a,b;@layer c{}@scope (.a :hover){i{--on: ;--text:a ,  b;content:"a ,  b"}}',
    '.\\31 0 , .a\\, b, [x="a > b"] { mask: url(#aabbcc); grid-area: 1 / 2 }':
      '.\\31 0,.a\\, b,[x="a > b"]{mask:url(#aabbcc);grid-area:1 / 2}',
  };
  for (const [given, expected] of Object.entries(cases)) {
    const root = postcss.parse(given);
    minifyCss(root);
    expect(root.toString()).toBe(expected);
  }
});

test('a project that uses none of this loads none of it', async () => {
  const lib = project({
    'src/index.ts': 'export const a = { _b: 1 };',
    'list.cjs': `if (require('worker_threads').isMainThread) process.on('exit', () => require('fs').writeFileSync('loaded.txt', Object.keys(require.cache).join('\\n')));`,
  });
  expect(await lib.run(['build'], { NODE_OPTIONS: '--require ./list.cjs' })).toMatchObject({ code: 0 });
  const loaded = lib.read('loaded.txt').replaceAll(REPO, '').replaceAll('\\', '/').split('\n');
  expect(
    loaded.filter((file) => /postcss|\/(sass|less)\/|dist\/features\/(styles|assets|mangle)\//.test(file)).sort(),
  ).toEqual([
    '/dist/features/assets/feature.js',
    '/dist/features/mangle/feature.js',
    '/dist/features/styles/feature.js',
    '/dist/features/styles/runtime.js',
  ]);
});
