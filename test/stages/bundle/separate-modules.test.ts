import { project } from '../../support/project';
import { tangles } from '../../support/tangles';

const dual = (names) =>
  Object.fromEntries(
    names.map((name) => [`./${name}`, { import: `./dist/${name}.mjs`, require: `./dist/${name}.cjs` }]),
  );

const manifest = (entries, more) => ({
  type: 'module',
  exports: dual(entries),
  dependencies: { dep: '1' },
  'tsx-pack': { splitEnv: false, sourcemap: false },
  ...more,
});

const TOLD_OF_ERRORS = `export default { splitEnv: false, plugins: [{ name: 'told', renderError: (error) => console.error('warning', error) }] };`;

const SOURCE = 'await import(`./src/${name}.js`)';
const BUILDS = [
  'await import(`./dist/${name}.mjs`)',
  'require(`./dist/${name}.cjs`)',
  'await import(`./dist/${name}.cjs`)',
];

/** Loads each list of entries in its order. Gives all that they say, and what they export. */
const observe = (lib, lists, load) =>
  lib.node(`
    const [said, waiting] = [[], []];
    globalThis.say = (...words) => said.push(words.join(' '));
    globalThis.later = (run) => waiting.push(run);
    const namesOf = (all) => Object.keys(all).filter((name) => !/^(default|module.exports|__esModule)$/.test(name)).sort();
    const show = (value, depth) =>
      typeof value !== 'object' ? value : depth ? \`{\${namesOf(value).map((name) => name + ':' + show(value[name], depth - 1))}}\` : '…';
    for (const names of ${JSON.stringify(lists)}) {
      for (const name of names) say(name, show(${load}, 2));
      for (const run of waiting.splice(0)) await run();
    }
    return said;`);

async function expectLikeSource(lib, lists) {
  const source = await observe(lib, lists, SOURCE);
  for (const load of BUILDS) expect(await observe(lib, lists, load)).toEqual(source);
  return source;
}

test('in any cycles, from whichever entry, effects, values and names are those of the sources', async () => {
  const { files, entries } = tangles('1', 12);
  const byHand = {
    // Each imports a variable by way of the other, which Rollup would follow for ever.
    'ring/a': `import { one } from './b.js'; export { value as two } from './c.js'; later(() => say(one));`,
    'ring/b': `import { two } from './a.js'; export { value as one } from './c.js'; later(() => say(two));`,
    'ring/c': `import './a.js'; import './b.js'; export const value = 1;`,
    // A namespace takes in a package, and a name from a module that has yet to run.
    'merged/a': `export * from 'dep/merged.js'; export * as space from './b.js'; export const a = 1; say('a');`,
    'merged/b': `export * from './a.js'; export const b = 2; say('b');`,
    // A package is passed on both whole and as a namespace.
    'twice/a': `export * from './b.js'; export * from 'dep/twice.js'; say('a');`,
    'twice/b': `export * from './a.js'; export * as space from 'dep/twice.js'; say('b');`,
    // A package's name is read through a file that still waits for the one that passes it on.
    'waits/a': `export * from './b.js'; say('a');`,
    'waits/b': `export * from 'dep/waits.js'; export * from './a.js'; import { ofPackage } from './a.js'; say(ofPackage);`,
    // The linker would run `leaf` before `user`.
    'passed/barrel': `import './user.js'; export { leaf as default, leaf } from './leaf.js';`,
    'passed/user': `import * as all from './barrel.js'; export { default } from './barrel.js'; say('user'); later(() => say(all.leaf));`,
    'passed/leaf': `export const leaf = 1; say('leaf');`,
  };
  for (const [name, code] of Object.entries(byHand)) files[`src/${name}.js`] = code;
  for (const name of ['merged', 'twice', 'waits']) files[`node_modules/dep/${name}.js`] = `exports.ofPackage = 1;`;
  entries.push(
    ['ring/a', 'ring/b'],
    ['merged/a'],
    ['waits/a'],
    ['twice/a', 'twice/b'],
    ['passed/barrel', 'passed/user'],
  );
  const lib = project({ 'package.json': manifest(entries.flat()), ...files });
  expect((await lib.build()).stderr).toBe('');
  await expectLikeSource(lib, entries);
  await expectLikeSource(
    lib,
    entries.map((names) => names.toReversed()),
  );
});

test('a module in a cycle reads through a barrel that is still loading, and the styles keep their order', async () => {
  const lib = project({
    'package.json': manifest([], {
      exports: { ...dual(['barrel', 'user']), './index.css': './dist/index.css' },
      'tsx-pack': { splitEnv: false, minify: true },
    }),
    'node_modules/dep/index.js': `say('dep'); exports.ofPackage = 'package'; exports.last = 'hidden';`,
    'src/barrel.js': `export * from 'dep'; export * from './first.js'; import './inner.js'; export { last, bump } from './last.js';`,
    'src/first.js': `import './first.css'; export const first = 1; say('first');`,
    'src/inner.js': `import './inner.css'; import './user.js';`,
    'src/user.js': `import { first, ofPackage, last, bump } from './barrel.js'; export * from './barrel.js';
      say('user', first, ofPackage); later(() => say(bump(), last));`,
    'src/last.js': `export let last = 2; export const bump = () => ++last; say('last');`,
    'src/first.css': `.first { color: red }`,
    'src/inner.css': `.inner { color: blue }`,
  });
  expect((await lib.build()).stderr).toBe('');
  expect(lib.read('dist/index.css')).toMatch(/\.first[^]*\.inner/);
  for (const load of BUILDS) {
    const [fromBarrel, fromUser] = await Promise.all([
      observe(lib, [['barrel']], load),
      observe(lib, [['user']], load),
    ]);
    expect([fromBarrel.slice(0, 4), fromUser.slice(0, 4)]).toEqual([
      ['dep', 'first', 'user 1 package', 'last'],
      ['dep', 'first', 'last', 'user 1 package'],
    ]);
    expect(fromUser.slice(4)).toEqual([expect.stringMatching(/first:1,last:2,ofPackage:package/), '3 3']);
  }
});

test('a function that is called before its module has run works, and only CommonJS is warned of for running it then', async () => {
  const lib = project({
    'package.json': manifest(['barrel', 'user'], { 'tsx-pack': undefined }),
    'tsx-pack.config.mjs': TOLD_OF_ERRORS,
    'src/barrel.js': `import './user.js'; export { early } from './leaf.js';`,
    'src/user.js': `import { early } from './barrel.js'; say('user'); export const got = early();`,
    'src/leaf.js': `export function early() { return 1; }\nsay('leaf');`,
  });
  expect((await lib.build()).stderr.match(/^warning .*/gm)).toEqual([
    expect.stringMatching(/src\/user.js runs before src\/leaf.js in the sources, but after it in the cjs build/),
  ]);
  const lists = [['barrel', 'user']];
  expect(await observe(lib, lists, BUILDS[0])).toEqual(await observe(lib, lists, SOURCE));
  expect(await observe(lib, lists, BUILDS[1])).toContain('user {got:1}');
});

test("what a 'use client' module cannot copy still comes through its file, also under the user's plugins", async () => {
  const lib = project({
    'package.json': manifest(['index'], { 'tsx-pack': undefined }),
    'tsx-pack.config.mjs': TOLD_OF_ERRORS,
    'node_modules/dep/index.js': `exports.Dialog = 'dialog';`,
    'src/index.js': `export * from './client.js'; export * as Tabs from './tabs.js';
      import { count } from './client.js'; import { count as direct } from './count.js';
      later(() => say(bump(), count, direct));`,
    'src/client.js': `'use client'; export { count } from './count.js'; export * from 'dep'; export * from './menu.js';`,
    'src/tabs.js': `'use client'; export const Root = 'root';`,
    'src/count.js': `export let count = 0; globalThis.bump = () => ++count;`,
    'src/menu.js': `import { Dialog } from './client.js'; export const Menu = 'menu'; later(() => say(Dialog));`,
  });
  expect((await lib.build()).stderr).toBe('');
  await expectLikeSource(lib, [['index']]);
  expect(await lib.node(`globalThis.later = () => {}; return 'toString' in require('lib/index').Tabs;`)).toBe(false);

  // As a framework does on the server, this puts references in place of the client's file.
  const [client, tabs] = ['client', 'tabs'].map((name) =>
    lib.list().find((file) => file.startsWith(name) && /\.(mjs|esm\.js)$/.test(file)),
  );
  lib.write({ [`dist/${tabs}`]: `export const Root = 'reference';` });
  expect(lib.read(`dist/${client}`)).toMatch(/^'use client';/);
  lib.write({ [`dist/${client}`]: `const to = 'reference'; export { to as count, to as Dialog, to as Menu };` });
  expect(await observe(lib, [['index']], BUILDS[0])).toEqual([
    'index {Dialog:reference,Menu:reference,Tabs:{Root:reference},count:reference}',
    '1 reference 1',
  ]);
});

test('where a hook chooses the chunks, what goes past a directive is warned of', async () => {
  const lib = project({
    'package.json': { type: 'module', exports: './dist/index.js' },
    'tsx-pack.config.mjs': `export default { rollup: (config) => ({ ...config, manualChunks: () => undefined }) };`,
    'src/index.js': `export * as Tabs from './tabs.js'; export { count } from './live.js';`,
    'src/tabs.js': `\n'use client'; export const Root = 'root';`,
    'src/live.js': `'use client';\nexport { count } from './count.js';`,
    'src/count.js': `export let count = 0; globalThis.bump = () => ++count;`,
  });
  expect((await lib.build()).stderr.match(/^warning .*/gm).sort()).toEqual([
    expect.stringMatching(/src\/live.js:2:\d+: .* from .\/count.js, past its 'use client'/),
    expect.stringMatching(/src\/tabs.js:2:1: src\/index.js takes this module's namespace/),
  ]);
});

test('a ring of passed-on names is an error where it has to be one file, and costs no file if its variable is outside', async () => {
  const lib = project({
    'src/index.js': `import { one } from './b.js'; export { value as two } from './c.js'; export const get = () => one;`,
    'src/b.js': `import { two } from './index.js'; export { value as one } from './c.js'; globalThis.later = () => two;`,
    'src/c.js': `import './index.js'; import './b.js'; export const value = [1];`,
  });
  expect(await lib.fail('build', '-f', 'umd', '--bundler', 'rollup')).toMatch(
    /src\/index\.js: imports a name through a cycle[^]*Import the name from the module that declares it/,
  );
  lib.write({ 'src/c.js': `export const value = [1];` });
  await lib.build('-f', 'esm,umd', '--no-sourcemap', '--no-splitEnv');
  expect(lib.list().filter((file) => file.includes('esm'))).toEqual(['lib.esm.js']);
  expect(await lib.node(`return (await import('./dist/lib.esm.js')).get()`)).toEqual([1]);
});
