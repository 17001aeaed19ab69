import fs from 'node:fs';
import path from 'node:path';
import { inBrowser } from '../../support/browser';
import { REPO, project } from '../../support/project';

/** React has no UMD build any more, so this joins its CommonJS files into a script. */
function reactGlobals() {
  const modules = ['react', 'scheduler', 'react-dom', 'react-dom/client'].map((name) => {
    const file = path.join(REPO, 'node_modules', name.split('/')[0], `cjs/${name.replace('/', '-')}.production.js`);
    return `((exports, require) => {${fs.readFileSync(file, 'utf8')}\n})((loaded['${name}'] = {}), (id) => loaded[id]);`;
  });
  return `const loaded = {};\n${modules.join('\n')}\nvar React = loaded.react, ReactDOM = loaded['react-dom/client'];`;
}

const SHOW = `ReactDOM.createRoot(document.querySelector('main')).render(React.createElement(Lib.Badge, { label: 'Hello' }));`;

test('a React component with CSS modules shows its styles, as UMD and as a native ES module', async () => {
  const lib = project({
    'package.json': {
      peerDependencies: { react: '*' },
      'tsx-pack': { format: ['esm', 'umd'], name: 'Lib', css: { umd: 'inline' }, jsx: 'React.createElement' },
    },
    'src/env.d.ts': '/// <reference types="tsx-pack/client" />',
    'src/index.tsx': `
      import * as React from 'react';
      import styles from './badge.module.css';
      import icon from './icon.svg';
      export const Badge = ({ label }: { label: string }) => <p className={styles.badge}><img src={icon} />{label}</p>;`,
    'src/badge.module.css': `
      .badge { color: rgb(1, 2, 3); background: url(icon.svg); & img { margin-left: 5px } }
      @media (width >= 100px) { .badge { padding-top: 9px } }`,
    'src/icon.svg': `<svg xmlns="http://www.w3.org/2000/svg" width="12" height="12"><circle r="6" fill="#f00"/></svg>`,
    'vendor.js': reactGlobals(),
    'react.js': 'export const { createElement } = window.React;',
    'umd.html': `<main></main><script src="vendor.js"></script>
      <script src="dist/lib.umd.production.min.js"></script><script>${SHOW}</script>`,
    'esm.html': `<link rel="stylesheet" href="dist/index.css"><main></main><script src="vendor.js"></script>
      <script type="importmap">{ "imports": { "react": "./react.js" } }</script>
      <script type="module">import * as Lib from './dist/lib.esm.js'; ${SHOW}</script>`,
  }).link('tsx-pack', 'react', 'react-dom', '@types/react');
  await lib.build();

  await inBrowser(lib.root, async (page, origin) => {
    for (const file of ['umd.html', 'esm.html']) {
      await page.goto(`${origin}/${file}`);
      await page.waitForSelector('main p');
      const seen = await page.evaluate(`(async () => {
        const { color, paddingTop, backgroundImage } = getComputedStyle(document.querySelector('p'));
        const widthOf = async (src) => { const image = Object.assign(new Image(), { src }); await image.decode(); return image.width; };
        const icon = document.querySelector('img');
        return [color, paddingTop, getComputedStyle(icon).marginLeft, await widthOf(icon.src), await widthOf(backgroundImage.slice(5, -2))];
      })()`);
      expect(seen).toEqual(['rgb(1, 2, 3)', '9px', '5px', 12, 12]);
    }
  });
});
