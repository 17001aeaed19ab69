import { inBrowser } from '../../support/browser';
import { project } from '../../support/project';

const SVG = 'http://www.w3.org/2000/svg';
const latin1 = (text) => Buffer.from(text, 'latin1');

/** In import order. Each id stands for one way in which joining or minifying could change a result. */
const SHEETS = {
  'queries.css': `
    body { --font: Arial, serif; --fade: 0.5; --tone: #ffffff; --noted: a /* note */ b; --made: var(--no, 0.50 , x); }
    @container style(--font: Arial, serif) { #list { color: green } }
    @container style(--noted: a /* note */ b) { #noted { color: green } }
    @container style(--made: 0.50 , x) { #fallback { color: green } }
    #fade { color: if(style(--fade: 0.5): green; else: red) }
    #tone { color: if(style(--tone: #ffffff): green; else: red) }
    #stray { color: red };`,
  'after-stray.css': `#stray { color: green }\n@layer early { #hoisted { color: red } }`,
  'remote.css': `@layer late, early;\n@import "/remote/a.css" layer(late);\n@layer late { #hoisted { color: green } }`,
  'remote-again.css': `@layer one, two;\n@import url(/remote/b.css) layer(two);\n@layer one { #second { color: red } }`,
  'imports.css': `
    @import './parts/red.css'; @import './parts/green.css?v=1'; @import './parts/red.css' print;
    @import './parts/again.css'; @import './parts/between.css'; @import './parts/again.css';
    @import './parts/layer-block.css'; @import './parts/layer-order.css';
    @import './parts/anonymous.css' layer;
    @import './parts/nested.css' layer(outer) supports(display: grid) screen;
    @import './parts/red.css' supports(display: nothing);
    @import './parts/circle.css'; @import './parts/spaced.css'; @import './parts/latin.css';`,
  'xlink.css': `@namespace x url(http://www.w3.org/1999/xlink);\n[x|href] { fill: green }`,
  'same-prefix.css': `@namespace x "${SVG}";\nx|rect { fill: green }`,
  'default.css': `@namespace url(${SVG});\na, .both, :is(b, .is) { color: green }\n*|p:is(.inner) { color: green }
    g > :nth-child(1 of .nth) { color: green }\ng { & .kid { color: green } }\n@keyframes k { from { top: 0 } }`,
  'plain.css': `#plain { color: green }`,
};

const PARTS = {
  'red.css': '#order { color: red }',
  'green.css': '#order { color: green }',
  'again.css': '#twice { color: green }',
  'between.css': '#twice { color: red }',
  'layer-block.css': '@layer p { #layers { color: red } }',
  'layer-order.css': '@layer q, p;\n@layer q { #layers { color: green } }',
  'anonymous.css': '@import "./specific.css";\n.anonymous { color: red }',
  'specific.css': '#anonymous { color: green }',
  'nested.css': '@import "/remote/c.css" screen;\n#nested { color: green }',
  'circle.css': '@import "../imports.css";\n#circle { color: green }',
  'spaced.css': `@namespace s "${SVG}";\ns|circle { fill: green }`,
  'latin.css': latin1('@charset "iso-8859-1";\n#latin { color: green; --text: "caf\xe9 \x80" }'),
};

const GREEN =
  'list noted fallback fade tone stray hoisted first second third order twice layers anonymous nested circle latin plain';
const BODY = `${GREEN.split(' ')
  .map((id) => `<p id="${id}" class="${id}"></p>`)
  .join('')}
  <a></a><b></b><p class="both is"></p><p class="inner"></p>
  <svg><a xlink:href="#x"></a><rect/><circle/><path class="both"/><path class="is"/><g><path class="nth"/><path class="kid"/></g></svg>`;

const under = (folder, files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [folder + name, text]));
const page = (sheets) =>
  `<!doctype html>${sheets.map((href) => `<link rel="stylesheet" href="${href}">`).join('')}<body>${BODY}`;

test('Chromium computes the same styles from the built stylesheet as from its sources', async () => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs' },
    ...under('src/', SHEETS),
    ...under('src/parts/', PARTS),
    'src/index.js': `${Object.keys(SHEETS)
      .map((name) => `import './${name}';`)
      .join('')} export const a = 1;`,
    'remote/a.css': '#first { color: green }',
    'remote/b.css': '#second { color: green }',
    'remote/c.css': '#third { color: green }',
    'source.html': page(Object.keys(SHEETS).map((name) => `src/${name}`)),
    'minified.html': page(['dist/index.css']),
    'readable.html': page(['readable.css']),
  });
  await lib.build('--no-minify');
  lib.write({ 'readable.css': lib.read('dist/index.css') });
  expect((await lib.build()).stderr).toBe('');

  const [source, ...built] = await inBrowser(lib.root, async (tab, origin) => {
    const results = [];
    for (const name of ['source', 'minified', 'readable']) {
      await tab.goto(`${origin}/${name}.html`);
      results.push(
        await tab.evaluate(`[...document.querySelectorAll('body *')].map((node) => {
          const style = getComputedStyle(node);
          return [node.id || node.outerHTML, style.color, style.fill, style.getPropertyValue('--text')];
        })`),
      );
    }
    return results;
  });
  const greens = source.filter(([, color]) => color === 'rgb(0, 128, 0)').map(([id]) => id);
  expect(greens).toEqual(expect.arrayContaining(GREEN.split(' ')));
  for (const styles of built) expect(styles).toEqual(source);
});

test('what cannot be kept is said, at its line', async () => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs' },
    'src/index.js': `import './a.css'; import './b.css'; import './c.scss'; import './d.less'; export const a = 1;`,
    'src/a.css': latin1('a { top: 0 }\nb { content: "caf\xe9" }\n@import "./b.css";'),
    'src/b.css': '@import "https://fonts.example/css";\n@import "https://example.com/reset.css";',
    'src/c.scss': '@use "part";',
    'src/_part.scss': latin1('@charset "iso-8859-1";\n.sass { content: "\xe9" }'),
    'src/d.less': '@import "part";\n.picture { top: image-width("dot.svg"); mask: data-uri("dot.svg") }',
    'src/part.less': latin1('@charset "windows-1251";\n.less { content: "\xff" }'),
    'src/dot.svg': '<svg width="3" height="3"/>',
  }).link('sass', 'less');
  const { output } = await lib.build();
  expect(output).toContain('src/a.css:2: is not UTF-8');
  expect(output).toContain('src/a.css:3:1: this @import follows other rules');
  expect(output).toContain('src/b.css:2:1: @import of https://example.com/reset.css has to move to the top');
  expect(output).not.toContain('src/b.css:1');
  expect(lib.read('dist/index.css')).toContain(
    '.sass{content:"é"}.less{content:"я"}.picture{top:3px;mask:url("data:image/svg+xml',
  );
});
