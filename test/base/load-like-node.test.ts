import path from 'node:path';
import { REPO, project } from '../support/project';

const LOADER = JSON.stringify(path.join(REPO, 'dist/base/load/index.js'));

test('a module means what it means to Node, when first loaded and when loaded again', async () => {
  const lib = project({
    'package.json': { imports: { '#kind': { import: './kind.mjs', require: './kind.cjs' } } },
    'kind.mjs': `export default 'import';`,
    'kind.cjs': `module.exports = 'require';`,
    'marked.cjs': `exports.__esModule = true; exports.default = 'd'; exports.n = 1;`,
    'node_modules/marked/index.js': `exports.__esModule = true; exports.default = 'd';`,
    'data.json': { a: 1 },
    'slow.mjs': `globalThis.order = []; await new Promise(setImmediate); order.push('slow');`,
    'quick.mjs': `order.push('quick'); export let count = 0; export const add = () => ++count;`,
    'config.mjs': `#!/usr/bin/env node
      import './slow.mjs'; import { count, add } from './quick.mjs';
      import marked from './marked.cjs'; import * as namespace from './marked.cjs'; import installed from 'marked';
      import data, * as json from './data.json' with { type: 'json' }; import kind from '#kind';
      import { createRequire } from 'node:module';
      add();
      export default {
        order, count, marked, installed, data, kind, keys: [Object.keys(namespace), Object.keys(json)],
        urls: [import.meta.url, import.meta.resolve('./later.js'), import.meta.resolve('./kind.mjs')],
        absent: [typeof require, typeof __dirname, typeof this],
        same: createRequire(import.meta.url)('./marked.cjs') === marked,
        queried: (await import('./quick.mjs?again')).count,
        inline: (await import('data:text/javascript,export default 1')).default,
      };`,
    'config.cjs': `module.exports = import('./marked.cjs').then((marked) => ({
        marked: marked.default, kind: require('#kind'), isCached: require.cache[__filename] === module,
        children: module.children.length, paths: module.paths, count: arguments.length, loaded: module.loaded,
      }));`,
  });
  const both = (load) => `[await ${load}('config.mjs'), await ${load}('config.cjs')]`;
  const expected = await lib.node(`
    const load = async (name) => (await import('./' + name)).default;
    return ${both('load')};`);
  const [first, again] = await lib.node(`
    const load = async (name) => (await require(${LOADER}).loadModule(process.cwd(), require('path').resolve(name))).value;
    return [${both('load')}, ${both('load')}];`);
  expect(expected[0]).toMatchObject({ marked: { default: 'd' }, order: ['quick', 'slow', 'quick'], queried: 0 });
  expect({ first, again }).toEqual({ first: expected, again: expected });
});

test('what Node would refuse still loads, also inside a function that is called later', async () => {
  const configs = {
    'a.mjs': `export default () => (__dirname === process.cwd() ? require('./plain.cjs').ok : '');`,
    'b.mjs': `export default async () => (await import('./typed.ts')).ok;`,
    'c.mjs': `import { ok } from 'hidden'; export default () => ok;`,
    'd.mjs': `import data from './data.json'; import { ok } from './typed'; export default () => data.ok && ok;`,
    'e.mjs': `export default async () => (await import('hidden/inner')).ok;`,
    'f.cjs': `module.exports = () => require('./' + 'typed').ok;`,
    'g.js': `export default () => import.meta.resolve('./ok').slice(-2);`,
    'i.ts': `import { sep } from 'node:path'; import os from 'os'; export default (): string => sep && os.EOL && 'ok';`,
    'h.mts': `import marked from './plain.cjs'; export default (): string => marked.ok;`,
  };
  const lib = project({
    ...configs,
    'plain.cjs': `exports.__esModule = true; exports.default = {}; exports.ok = 'ok';`,
    'typed.ts': `export const ok: string = 'ok';`,
    'data.json': { ok: true },
    'node_modules/hidden/package.json': {},
    'node_modules/hidden/index.js': `module.exports = Object.fromEntries([['ok', 'ok']]);`,
    'node_modules/hidden/inner.js': `exports.ok = 'ok';`,
  });
  const results = await lib.node(`
    const results = {};
    for (const name of ${JSON.stringify(Object.keys(configs))}) {
      results[name] = await (await require(${LOADER}).loadModule(process.cwd(), require('path').resolve(name))).value();
    }
    return results;`);
  expect(results).toEqual(Object.fromEntries(Object.keys(configs).map((name) => [name, 'ok'])));
});
