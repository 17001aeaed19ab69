import fs from 'node:fs';
import path from 'node:path';
import { REPO, project } from '../../support/project';

const PAGE = fs.readFileSync(path.join(REPO, 'docs/plugins.md'), 'utf8');

/** The project that a section of the page describes: each block that starts with a file's name, and what it installs. */
function recipe(heading) {
  const section = PAGE.split(/^## /m).find((one) => one.startsWith(`${heading}\n`));
  const files = [...section.matchAll(/^```\w+\n(?:\/\/|<!--) (\S+).*\n([^]*?)^```/gm)].map(([, file, text]) => [
    file,
    text,
  ]);
  return project(Object.fromEntries(files)).link(.../--save-dev (.*)/.exec(section)[1].split(' '), 'jsdom');
}

const IN_A_PAGE = `
  const { window } = new (require('jsdom').JSDOM)('<main></main>');
  const { document, Element, SVGElement } = window;
  Object.assign(globalThis, { window, document, Element, SVGElement });
  globalThis.navigator ??= window.navigator;
  const main = document.querySelector('main');`;

test('React Compiler compiles a component that calls no hook', async () => {
  const lib = recipe('React Compiler').link('react-dom');
  expect((await lib.build()).stderr).toBe('');
  const result = await lib.node(`${IN_A_PAGE}
    const { List } = await import('list');
    const root = require('react-dom/client').createRoot(main);
    let reads = 0;
    const items = [{ trim: () => (reads++, 'a') }, ' b '];
    for (const again of [1, 2]) require('react-dom').flushSync(() => root.render(require('react').createElement(List, { items, again })));
    return [main.innerHTML, reads];`);
  expect(result).toEqual(['<p>a, b</p>', 1]);
});

test('Solid renders and reacts, and its own condition gets JSX', async () => {
  const lib = recipe('Solid');
  const exports = { solid: /"solid": "(.*?)"/.exec(PAGE)[1], default: './dist/index.js' };
  lib.write({ 'package.json': { ...JSON.parse(lib.read('package.json')), exports } });
  expect((await lib.build()).stderr).toBe('');
  const use = `${IN_A_PAGE}
    const [{ Counter }, { render, createComponent }] = await Promise.all([import('counter'), import('solid-js/web')]);
    render(() => createComponent(Counter, { start: 4 }), main);
    main.firstChild.click();
    return main.innerHTML;`;
  expect(await lib.node(use, { flags: ['--conditions=browser'] })).toBe('<button>5</button>');
  expect(lib.read('dist/index.jsx')).toContain('<button onClick=');
});

test('a Vue component renders with its scoped styles', async () => {
  const lib = recipe('Vue');
  expect((await lib.build()).stderr).toBe('');
  const result = await lib.node(`${IN_A_PAGE}
    document.head.innerHTML = '<style>' + require('node:fs').readFileSync(require.resolve('badge/style.css')) + '</style>';
    (await import('vue')).createApp((await import('badge')).Badge, { label: 'new' }).mount(main);
    main.insertAdjacentHTML('beforeend', '<span class="badge"></span>');
    return [main.textContent, ...[...main.children].map((node) => window.getComputedStyle(node).color === 'rgb(0, 128, 0)')];`);
  expect(result).toEqual(['NEW', true, false]);
  expect(lib.read('dist/index.d.ts')).not.toContain('.vue');
  expect(JSON.stringify(lib.contents())).not.toContain(lib.root);
});
