import { transformSync } from 'esbuild';
import { project } from '../../support/project';

const SOURCES = {
  'src/label.jsx': `import React from 'react';\nexport const Label = ({ text }) => <b>{text}</b>;`,
  'src/label.d.ts': `export declare const Label: (props: { text: string }) => any;`,
  'src/later.tsx': `import React from 'react';\nexport const Later = () => <i>later</i>;`,
  'src/index.tsx': `
    import React from 'react';
    import { Label } from './label';
    declare const __DEV__: boolean;
    const enum Size { Big = 2 }
    const made = new Map<string, number>();
    export const View = () => <><Label text={__DEV__ ? 'dev' : 'prod'} /><p title={String(Size.Big + made.size)} /></>;
    export const later = () => import('./later');`,
};

test.each([
  ['react-jsx', 'automatic'],
  ['react', 'transform'],
])('a .jsx output keeps its JSX under jsx: %s, and the file beside it does not', async (jsx, mode) => {
  const lib = project({
    ...SOURCES,
    'tsconfig.json': { compilerOptions: { jsx, esModuleInterop: true, types: [] } },
    'package.json': {
      type: 'module',
      exports: { untransformed: './dist/index.jsx', default: './dist/index.js' },
      peerDependencies: { react: '*' },
    },
  }).link('react', 'react-dom', '@types/react');
  expect((await lib.build()).stderr).toBe('');
  const kept = lib.list().filter((file) => file.endsWith('.jsx'));
  expect(kept).toHaveLength(2);
  expect(lib.read('dist/index.jsx')).toMatch(/<Label text=/);
  for (const file of kept) {
    const { code } = transformSync(lib.read(`dist/${file}`), { loader: 'jsx', jsx: mode });
    lib.write({ [`compiled/${file.slice(0, -1)}`]: code.replaceAll('.jsx', '.js') });
  }
  const rendered = await lib.node(`
    const { renderToStaticMarkup } = require('react-dom/server');
    const render = async ({ View, later }) => [View, (await later()).Later].map((one) => renderToStaticMarkup(one())).join('');
    return [await render(await import('./compiled/index.js')), await render(await import('lib'))];`);
  expect(rendered).toEqual(Array(2).fill('<b>dev</b><p title="2"></p><i>later</i>'));
});
