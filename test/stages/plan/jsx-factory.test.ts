import { transformSync } from 'esbuild';
import { project } from '../../support/project';

const PACKAGE = { type: 'module', exports: './dist/index.jsx', peerDependencies: { react: '*' } };
const CLASSIC = { compilerOptions: { jsx: 'react', jsxFactory: 'h', jsxFragmentFactory: 'Frag', types: [] } };

async function compiled(lib, options) {
  for (const file of lib.list().filter((one) => one.endsWith('.jsx'))) {
    const { code } = transformSync(lib.read(`dist/${file}`), { loader: 'jsx', ...options });
    lib.write({ [`compiled/${file.slice(0, -1)}`]: code.replaceAll('.jsx', '.js') });
  }
  return lib.node(`
    const { view, later } = await import('./compiled/index.js');
    return [view(), (await later()).view()].map((one) => one.type ?? one);`);
}

test('a .jsx output keeps a factory from a file of the project, in every chunk', async () => {
  const lib = project({
    'package.json': PACKAGE,
    'tsconfig.json': CLASSIC,
    'src/dom/make.ts': `
      export default function make(tag: string, _: unknown, ...children: unknown[]): any { return [tag, ...children]; }
      export const Frag: any = 'fragment';`,
    'src/other.ts': `export const h = () => 'another h';`,
    'src/dom/later.tsx': `import h from './make';\nexport const view = () => <i />;`,
    'src/index.tsx': `
      import h, { Frag } from './dom/make';
      import { h as other } from './other';
      export const view = () => <><b>{other()}</b></>;
      export const later = () => import('./dom/later');`,
  });
  expect((await lib.build('--transpileOnly')).stderr).toBe('');
  expect(await compiled(lib, { jsxFactory: 'h', jsxFragment: 'Frag' })).toEqual([
    ['fragment', ['b', 'another h']],
    ['i'],
  ]);
});

test.each([
  [`import { createElement as h } from 'react';`, CLASSIC, { jsxFactory: 'h' }],
  [`import * as React from 'react';`, { compilerOptions: { jsx: 'react' } }, {}],
])('a .jsx output of JavaScript keeps %s', async (line, tsconfig, options) => {
  const lib = project({
    'package.json': PACKAGE,
    'tsconfig.json': tsconfig,
    'src/later.jsx': `${line}\nexport const view = () => <i />;`,
    'src/index.jsx': `${line}\nexport const view = () => <b />;\nexport const later = () => import('./later');`,
  }).link('react');
  expect((await lib.build()).stderr).toBe('');
  expect(await compiled(lib, options)).toEqual(['b', 'i']);
});

test('what a .jsx output cannot keep is warned of', async () => {
  const { stderr } = await project({
    'package.json': PACKAGE,
    'tsconfig.json': CLASSIC,
    'src/parts.jsx': `const h = () => 1;\nexport function button() { return <button />; }`,
    'src/index.jsx': `
      import { createElement as h } from 'react';
      import { button as Button } from './parts';
      function focus() {}
      export const view = (kept) => <button use:focus use:kept><Button /></button>;`,
  })
    .link('react')
    .build();
  expect(stderr.match(/^warning .*/gm).sort()).toEqual([
    expect.stringContaining('src/index.jsx: has a component that a .jsx output calls <button>'),
    expect.stringContaining('src/index.jsx: has use:focus'),
    expect.stringContaining('src/parts.jsx: has its own "h"'),
  ]);
});
