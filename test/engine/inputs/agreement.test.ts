import path from 'node:path';
import fc from 'fast-check';
import { REPO, project } from '../../support/project';

// A few kinds of change run by default. TSX_PACK_ROUNDS=2 tries each kind twice, and TSX_PACK_SEED picks the order.
const ROUNDS = Number(process.env.TSX_PACK_ROUNDS ?? 0);
const SEED = Number(process.env.TSX_PACK_SEED ?? 16);
const SLICE = 5;

const json = (value) => JSON.stringify(value);
const installed = (name) => ({ link: path.join(REPO, 'node_modules', name) });
const manifest = (name, fields = {}) => json({ name, version: '1.0.0', ...fields });
const either = (n, even, odd) => (n % 2 ? odd : even);
const library = (folder, name, n) => ({
  [`${folder}/package.json`]: manifest(name),
  [`${folder}/index.js`]: `export const value = ${n};`,
  [`${folder}/index.d.ts`]: `export declare const value: ${n};`,
});

// Each kind of change is a function of how often it has been made. The first project is every kind at 0.
const WITHOUT_USER_CODE = {
  options: { format: 'esm', inline: ['@scope/linked', 'chained'] },
  files: {
    'package.json': manifest('lib', { dependencies: { sibling: '*', deep: '*', typed: '*', near: '*' } }),
    'tsconfig.json': json({
      compilerOptions: { strict: false, lib: ['es2020'], types: [], paths: { '@/*': ['./first/*', './second/*'] } },
      include: ['src'],
    }),
    'src/index.ts': `import './a.scss'; import './b.less'; import './c.css';
      import { value as linked } from '@scope/linked'; import { value as chained } from 'chained';
      import { value as sibling } from 'sibling'; import { value as deep } from 'deep/lib/part';
      import { value as typed } from 'typed'; import { value as file } from './file';
      import type { Mapped } from '@/inner/mapped'; import { part } from './part';
      import { near } from 'near'; import { Beside } from '../../beside';
      export const all = { near, beside: Beside.A, linked, chained, sibling, deep, typed, file, part, mapped: (null as Mapped)?.x };`,
    'src/a.scss': `@use 'theme'; @use 'look/colors'; a { color: theme.$c; order: colors.$n }`,
    'src/b.less': `@import 'sizes'; b { order: @n }`,
    'src/c.css': `@import './base'; c { order: 0 }`,
    'src/base/index.css': 'base { order: 0 }',
    'src/part/index.ts': `export const part = 'folder';`,
    'src/look/colors/_index.scss': '$n: 0;',
    'first/inner/other.txt': '',
    'second/inner/mapped.ts': `export interface Mapped { x: 'second' }`,
    ...library('../one', '@scope/linked', 1),
    ...library('../two', '@scope/linked', 2),
    ...library('../v1', 'chained', 1),
    ...library('../v2', 'chained', 2),
    '../files/even.ts': `export const value = 'even';`,
    '../files/odd.ts': `export const value = 'odd';`,
    '../sibling/package.json': manifest('sibling', { main: 'x.js' }),
    '../sibling/x.js': 'exports.value = 1;',
    '../deep/package.json': manifest('deep'),
    '../deep/lib/part.js': 'exports.value = 1;',
    '../near/package.json': manifest('near', { dependencies: { far: '*' } }),
    '../near/index.d.ts': `import { value } from 'far'; export const near: 0 extends 1 & typeof value ? 'untyped' : 'typed';`,
    '../near/index.js': '',
    '../near/node_modules/far': { link: '../../far' },
    '../far/package.json': manifest('far'),
    '../far/index.js': '',
    '../beside/index.d.ts': 'export const enum Beside { A = -1 }',
    '../typed/a.d.ts': `export const value: 'a';`,
    '../typed/b.d.ts': `export const value: 'b';`,
    '../typed/index.js': 'exports.value = 1;',
    'node_modules/chained': { link: '../../current' },
    ...Object.fromEntries(
      ['sibling', 'deep', 'typed', 'near', 'targets'].map((name) => [
        `node_modules/${name}`,
        { link: `../../${name}` },
      ]),
    ),
    ...Object.fromEntries(['sass', 'less'].map((name) => [`node_modules/${name}`, installed(name)])),
    'node_modules/browserslist-config-own': { link: '../../browsers' },
    '../browsers/package.json': manifest('browserslist-config-own'),
    '.browserslistrc': 'extends browserslist-config-own',
    '../targets/package.json': manifest('targets'),
    'tsx-pack.config.mjs': `import shared from 'targets'; import footer from './tools/footer.mjs'; export default { ...shared, footer };`,
  },
  changes: {
    'a scoped link is retargeted': (n) => ({
      'node_modules/@scope/linked': { link: either(n, '../../../one', '../../../two') },
    }),
    'a link behind a link is retargeted': (n) => ({ '../current': { link: either(n, 'v1', 'v2') } }),
    'a linked source is retargeted': (n) => ({
      'src/file.ts': { link: either(n, '../../files/even.ts', '../../files/odd.ts') },
    }),
    'a sibling gains types': (n) => ({ '../sibling/x.d.ts': either(n, null, `export const value: ${n};`) }),
    "a sibling's subpath gains types": (n) => ({
      '../deep/lib/part.d.ts': either(n, null, `export const value: ${n};`),
    }),
    "a sibling's own sibling gains types": (n) => ({
      '../far/index.d.ts': either(n, null, `export const value: ${n};`),
    }),
    'a file shadows a folder beside the project': (n) => ({
      '../beside.d.ts': either(n, null, `export const enum Beside { A = ${n} }`),
    }),
    'a sibling names other types': (n) => ({
      '../typed/package.json': manifest('typed', { types: either(n, 'a.d.ts', 'b.d.ts') }),
    }),
    'a file shadows a folder': (n) => ({ 'src/part.ts': either(n, null, `export const part = ${n};`) }),
    'a file shadows a later target of paths': (n) => ({
      'first/inner/mapped.ts': either(n, null, `export interface Mapped { x: ${n} }`),
    }),
    'a Sass partial is edited': (n) => ({ 'src/theme/_index.scss': `$c: #00000${n % 10};` }),
    'a Sass partial shadows a folder': (n) => ({ 'src/look/_colors.scss': either(n, null, `$n: ${n};`) }),
    'a Less import is edited': (n) => ({ 'src/sizes.less': `@n: ${n};` }),
    'a CSS file shadows a folder': (n) => ({ 'src/base.css': either(n, null, `base { order: ${n} }`) }),
    'a shared browserslist is edited': (n) => ({
      '../browsers/index.js': `module.exports = ['chrome ${either(n, 120, 70)}'];`,
    }),
    "the config's sibling is edited": (n) => ({ '../targets/index.js': `module.exports = { banner: '/* ${n} */' };` }),
    "the config's import is edited": (n) => ({ 'tools/footer.mjs': `export default '/* ${n} */';` }),
  },
};

const renaming = (from, to) => `() => ({ visitor: { StringLiteral({ node }) {
  if (node.value === '${from}') Object.assign(node, { value: ${to}, extra: undefined }); } } })`;
const appending = (text) => `{ postcssPlugin: 'own', Once: (root) => void root.append(${text}) }`;

const WITH_USER_CODE = {
  options: { format: 'esm' },
  files: {
    'package.json': manifest('lib'),
    'src/index.js': `import './a.css'; export const all = ['config', 'local', 'imported'];`,
    'src/a.css': 'a { order: 0 }',
    '.babelrc': json({ plugins: ['./tools/plugin.cjs'] }),
    'tools/plugin.cjs': `module.exports = ${renaming('local', `require('./word.json')`)};`,
    'postcss.config.mjs': `import rule from './tools/rule.mjs'; import plugin from 'postcss-own';
      export default { plugins: [${appending('rule')}, plugin] };`,
    'node_modules/postcss-own': { link: '../../postcss-own' },
    '../postcss-own/package.json': manifest('postcss-own'),
    '../one/package.json': manifest('preset', { type: 'module', exports: './index.js' }),
    '../one/index.js': `export default '/* one */';`,
    '../two/package.json': manifest('preset', { type: 'module', exports: './main.js' }),
    '../two/main.js': `export default '/* two */';`,
    '../moving/a.js': `module.exports = '/* a */';`,
    '../moving/b.js': `module.exports = '/* b */';`,
    'node_modules/moving': { link: '../../moving' },
    'tools/late/index.js': `module.exports = '/* folder */';`,
    'tsx-pack.config.js': `exports.rollup = async (config) => {
      const texts = [(await import('preset')).default, require('moving'), require('./tools/late'), require('./tools/typed').text];
      config.output.outro = [...texts, require('./tools/required.mjs').text].join('');
      return config;
    };`,
    'tools/required.mjs': `export { text } from './inner.mjs';`,
  },
  changes: {
    'the Babel config is edited': (n) => ({
      'babel.config.js': `module.exports = { plugins: [${renaming('config', `'${n}' + require('./tools/suffix')`)}] };`,
    }),
    "the Babel config's import is edited": (n) => ({ 'tools/suffix.js': `module.exports = '-${n}';` }),
    "a local Babel plugin's data is edited": (n) => ({ 'tools/word.json': `"word ${n}"` }),
    "the PostCSS config's import is edited": (n) => ({ 'tools/rule.mjs': `export default 'b { order: ${n} }';` }),
    'a linked PostCSS plugin is edited': (n) => ({
      '../postcss-own/index.js': `module.exports = ${appending(`'c { order: ${n} }'`)};`,
    }),
    "the hook's package is retargeted": (n) => ({
      'node_modules/preset': { link: either(n, '../../one', '../../two') },
    }),
    "the hook's package names another main": (n) => ({
      '../moving/package.json': manifest('moving', { main: either(n, 'a.js', 'b.js') }),
    }),
    "a file shadows the hook's folder": (n) => ({ 'tools/late.js': either(n, null, `module.exports = '/* ${n} */';`) }),
    "the hook's TypeScript is edited": (n) => ({ 'tools/typed.ts': `export const text: string = '/* ${n} */';` }),
    'an ES module that the hook requires is edited': (n) => ({
      'tools/inner.mjs': `export const text = '/* ${n} */';`,
    }),
  },
};

test.each([
  ["none of the user's code", 'native', WITHOUT_USER_CODE],
  ["the user's code", 'native', WITH_USER_CODE],
  ...(ROUNDS ? [["none of the user's code", 'classic', WITHOUT_USER_CODE]] : []),
])(
  'after random changes of any input, cached, watched and cold builds agree: with %s, %s',
  async (_, compiler, scene) => {
    const { options, files, changes } = scene;
    const names = Object.keys(changes);
    const orders = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), {
      seed: SEED,
      numRuns: ROUNDS || 1,
    });
    const steps = [
      { name: 'the start', files: Object.assign({}, files, ...names.map((name) => changes[name](0))) },
      ...orders.flatMap((order, round) =>
        order.slice(0, ROUNDS ? undefined : SLICE).map((name) => ({ name, files: changes[name](round + 1) })),
      ),
      { name: 'nothing', files: {} },
    ];
    const outcomes = await project().node(`
      const compare = require(${json(path.join(__dirname, 'compare-builds.cjs'))});
      return compare(require('path').resolve('..'), ${json({ ...options, compiler })}, ${json(steps)});`);
    expect(outcomes.filter(({ error, stale }) => error || stale.length > 0)).toEqual([]);
    // Each change has to show in the outputs, or the comparison says nothing about it.
    expect(outcomes.filter(({ changed }) => !changed).map(({ name }) => name)).toEqual(['nothing']);
    expect(outcomes.at(-1).hit).toBe(scene === WITHOUT_USER_CODE);
  },
  (ROUNDS + 1) * 600_000,
);
