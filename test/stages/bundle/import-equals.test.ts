import { COMPILERS, project } from '../../support/project';

const NODE_NEXT = {
  'package.json': { type: 'module', exports: './dist/index.js' },
  'tsconfig.json': { compilerOptions: { module: 'nodenext', target: 'es2022', types: [] } },
  'src/node.d.ts': `declare module 'node:path' { const sep: string; }
    declare module 'node:module' { function createRequire(from: string): (id: string) => any; }`,
  'src/old.cts': 'export = { answer: 42 };',
};

test.each(COMPILERS)('import = require in an ES module is bundled, under the %s compiler', async (compiler) => {
  const lib = project({
    ...NODE_NEXT,
    'src/only.ts': `import old = require('./old.cjs');\n(globalThis as any).seen = old.answer;`,
    'src/index.ts': `import './only.js';
      import path = require('node:path');
      export import old = require('./old.cjs');
      export const values = [typeof path.sep, (globalThis as any).seen];`,
  });
  expect((await lib.build('--target', 'node', '--compiler', compiler, '--no-types')).stderr).toBe('');
  expect(await lib.node(`return import('./dist/index.js');`)).toEqual({ old: { answer: 42 }, values: ['string', 42] });
});

test('a path that createRequire is given warns, though its source is TypeScript', async () => {
  const lib = project({
    ...NODE_NEXT,
    'src/index.ts': `import { createRequire as make } from 'node:module';
      const require = make(import.meta.url);
      import old = require('./old.cjs');
      export const answers = [require('./old.cjs').answer, old.answer];`,
  });
  const { stderr } = await lib.build('--target', 'node');
  for (const line of [3, 4]) expect(stderr).toMatch(new RegExp(`index.ts:${line}:\\d+: this path is src/old.cjs in`));
});

test('an import of what was required further up warns only of code above the require', async () => {
  const imports = `import make = require('./make');\nimport other from './make';\nexport const same = make === other;`;
  const lib = project({
    'tsconfig.json': { compilerOptions: { module: 'commonjs', esModuleInterop: true, types: [] } },
    'src/make.ts': `function make() {}\nmake.mode = (globalThis as any).mode;\nexport = make;`,
    'src/index.ts': imports,
  });
  expect((await lib.build('--format', 'cjs')).stderr).toBe('');
  expect(await lib.node(`return require('./dist').same;`)).toBe(true);
  lib.write({ 'src/index.ts': `(globalThis as any).mode = 1;\n${imports}` });
  expect((await lib.build('--format', 'cjs')).stderr).toContain('src/make.ts runs after the code above this import');
});
