import path from 'node:path';
import { REPO, project } from '../support/project';

const LOADER = JSON.stringify(path.join(REPO, 'dist/base/load/index.js'));

/** Runs a body in real Node, where `load(name)` gives a config's value and files, or its error's message. */
const withLoader = (lib, body) =>
  lib.node(`
    const fs = require('fs'), path = require('path');
    const load = (name) => require(${LOADER}).loadModule(process.cwd(), path.resolve(name)).then(
      ({ value, files }) => ({ value, files: files.map((file) => path.relative('.', file).replaceAll(path.sep, '/')) }),
      (error) => error.name + ' ' + error.message,
    );
    ${body}`);

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

test('loads every kind of module, however it was saved and whatever "type" says', async () => {
  const configs = {
    'a.ts': `import { defineConfig, Config } from 'tsx-pack';
      enum E { ok = 'ok' }
      const config: Config = { name: await Promise.resolve(E.ok) };
      export default defineConfig(config);`,
    'b.mts': `import { defineConfig } from 'dts-cli'; import { ok } from './lib/typed.js';
      export default defineConfig({ name: ok });`,
    'c.mjs': `import path from 'node:path'; import { fileURLToPath } from 'node:url';
      const __dirname = path.dirname(fileURLToPath(import.meta.url));
      export default { name: __dirname === process.cwd() && import.meta.dirname === __dirname && 'ok' };`,
    'tsdx.config.js': `#!/usr/bin/env node\nconst { defineConfig } = require('tsdx');
      module.exports = defineConfig({ name: require('./lib/plain').ok });`,
    'e.cjs': `module.exports = import('esm-only').then(({ default: name }) => ({ name }));`,
    'f.js': utf16(`import name from 'esm-only';\r\nexport default { name };\r\n`),
    'g.cjs': `\uFEFFmodule.exports = { name: require('./lib/typed').ok };`,
    'h.ts': `import plugin, { named } from 'old'; import data from './lib/data.json' with { type: 'json' };
      export default { name: plugin() + named === data.ok && 'ok' };`,
    'i.mjs': `import { name } from './lib/cycle.mjs'; export function late() { return 'ok'; }
      export default { name: name() };`,
    'j.ts': `module.exports = { name: 'ok' as string };`,
    'k.mjs': `import { ok } from '#plain'; export default { name: ok };`,
  };
  const lib = project({
    ...configs,
    'package.json': { type: 'module', imports: { '#plain': './lib/plain.js' } },
    'lib/typed.ts': `export const ok: string = 'ok';`,
    'lib/plain.js': utf16(`exports.ok = 'ok';`),
    'lib/data.json': '\uFEFF{ "ok": "ok" }',
    'lib/cycle.mjs': `import { late } from '../i.mjs'; export const name = () => late();`,
    'node_modules/esm-only/package.json': { type: 'module', exports: { import: './index.js' } },
    'node_modules/esm-only/index.js': `export default await 'ok';`,
    'node_modules/old/index.js': `module.exports = Object.assign(() => 'o', { named: 'k' });`,
  });
  const names = Object.keys(configs);
  const loaded = await withLoader(lib, `return Promise.all(${JSON.stringify(names)}.map(load));`);
  expect(loaded.map((one) => one.value ?? one)).toEqual(names.map(() => ({ name: 'ok' })));
  expect(loaded[1].files).toEqual(['b.mts', 'lib/typed.ts']);
  expect(loaded[5].files).toEqual(['f.js']);
});

test('runs the file and the project files that it imports afresh, and packages once', async () => {
  const lib = project({
    'config.mjs': `import { createRequire } from 'node:module';
      import a from './a.mjs'; import b from './b.cjs'; import counter from 'counter';
      const require = createRequire(import.meta.url);
      export default [a, b, require('./c.json'), (await import('./d.ts')).d, counter.next()];`,
    'node_modules/counter/index.js': 'let n = 0; exports.next = () => ++n;',
  });
  const [first, second] = await withLoader(
    lib,
    `const round = (n) => {
      fs.writeFileSync('a.mjs', 'export default ' + n);
      fs.writeFileSync('b.cjs', 'module.exports = ' + n);
      fs.writeFileSync('c.json', String(n));
      fs.writeFileSync('d.ts', 'export const d: number = ' + n);
      return load('config.mjs');
    };
    return [await round(1), await round(2)];`,
  );
  expect(first.value).toEqual([1, 1, 1, 1, 1]);
  expect(second).toEqual({ value: [2, 2, 2, 2, 2], files: ['config.mjs', 'a.mjs', 'b.cjs', 'c.json', 'd.ts'] });
});

test('plain CommonJS loads no transformer, and loading again keeps no memory', async () => {
  const lib = project({
    'plain.js': `/** @type {import('tsx-pack').Config} */\nmodule.exports = require('tsx-pack').defineConfig({});`,
    'typed.ts': `import path from 'node:path'; export default { big: new Array<string>(20000).fill(path.sep) };`,
  });
  const { heavy, growth } = await withLoader(
    lib,
    `await load('plain.js');
    const heavy = Object.keys(require.cache).filter((file) => /jiti|babel/.test(file));
    require('v8').setFlagsFromString('--expose-gc');
    const collect = require('vm').runInNewContext('gc');
    const heapAfter = async (loads) => {
      while (loads--) await load('typed.ts');
      collect();
      return process.memoryUsage().heapUsed;
    };
    const before = await heapAfter(20);
    return { heavy, growth: (await heapAfter(200)) - before };`,
  );
  expect(heavy).toEqual([]);
  expect(growth).toBeLessThan(1_000_000);
});

test('an error names the file and line at fault', async () => {
  const lib = project({
    'syntax.ts': `const a = 1;\nexport default { a: ; };`,
    'throws.mjs': `import './inner.cjs';`,
    'inner.cjs': `\n\nthrow new Error('no luck');`,
    'missing.js': `\nrequire('not-installed');`,
  });
  expect(await withLoader(lib, `return Promise.all(['syntax.ts', 'throws.mjs', 'missing.js'].map(load));`)).toEqual([
    'UserError syntax.ts:2: failed to load: Unexpected token\n  Mend the file.',
    'UserError inner.cjs:3: failed to load: no luck\n  Mend the file.',
    "UserError missing.js:2: failed to load: Cannot find module 'not-installed'\n  Install the package, or mend the path.",
  ]);
});
