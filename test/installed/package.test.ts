import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { parseSync, traverse } from '@babel/core';
import { packageNameOf } from '../../dist/stages/project/package-json';
import { Fixture, REPO, project } from '../support/project';
import { PATIENCE, addTsxPack, attempt, bin, gitUrl, sh, start } from './support';

jest.setTimeout(PATIENCE);

const source = (greeting) =>
  `const enum Mark {\n  Bang = "!",\n}\n\nexport const greet = (name: string): string => "${greeting} " + name + Mark.Bang;\n`;

function library(devDependencies = {}, files = {}) {
  return project({
    'package.json': {
      license: 'MIT',
      main: 'dist/index.js',
      files: ['dist'],
      types: 'dist/index.d.ts',
      devDependencies,
    },
    'tsconfig.json': {
      compilerOptions: { strict: true, target: 'es2020', module: 'esnext', moduleResolution: 'bundler' },
    },
    'src/index.ts': source('Hello'),
    'test/index.test.ts': `import { greet } from "../src";\n\ntest("greets", () => expect(greet("you")).toBe("Hello you!"));\n`,
    ...files,
  });
}

const tsxPack = (lib, ...args) => sh(lib.root, bin(lib, 'tsx-pack'), ...args);
const greeting = (lib) => lib.node(`return require('./').greet('you');`);

/** Runs build, test, lint and watch, each on good input and on a change that it must notice. */
async function dailyLoop(lib, compiler) {
  expect((await tsxPack(lib, 'build')).output).toMatch(compiler);
  expect(await greeting(lib)).toBe('Hello you!');
  expect((await tsxPack(lib, 'test')).output).toMatch(/Tests:\s+1 passed/);
  await tsxPack(lib, 'lint', '--max-warnings', '0');

  lib.write({ 'test/bad.ts': 'const unused: any = 1;\n' });
  const lint = await attempt(lib.root, bin(lib, 'tsx-pack'), 'lint', '--max-warnings', '0');
  expect(lint).toMatchObject({ code: 1, output: expect.stringContaining('@typescript-eslint/') });

  const watch = start(lib.root, process.execPath, lib.path('node_modules/tsx-pack/bin/tsx-pack.js'), 'watch');
  try {
    await watch.until(() => watch.output.includes('Watching for changes'));
    lib.write({ 'src/index.ts': source('Bye') });
    await watch.until(() => lib.read('dist/lib.cjs.development.js').includes('Bye'));
  } finally {
    await watch.stop();
  }
  expect(await greeting(lib)).toBe('Bye you!');
}

describe.each(['npm', 'pnpm'])('installed with %s', (manager) => {
  test.each([
    ['5.8.3', /classic.*5\.8\.3|5\.8\.3.*classic/],
    ['7.0.2', /native.*7\.0\.2|7\.0\.2.*native/],
    ['7.1.2', /native.*7\.1\.2|7\.1\.2.*native/],
  ])('from the tarball, it leaves the project its tsc %s, and works with it', async (typescript, compiler) => {
    const lib = library({ typescript });
    const tscVersion = async () => (await sh(lib.root, bin(lib, 'tsc'), '--version')).stdout.trim();
    await sh(lib.root, manager, 'install');
    await addTsxPack(lib, manager);
    expect(await tscVersion()).toBe(`Version ${typescript}`);
    // An install from the lock file links every command at once, so that another could come first.
    lib.remove('node_modules');
    await sh(lib.root, manager, ...(manager === 'npm' ? ['ci'] : ['install', '--frozen-lockfile']));
    expect(await tscVersion()).toBe(`Version ${typescript}`);
    await dailyLoop(lib, compiler);
  });

  test('from a git URL, it works with no TypeScript in the project, and what it creates installs too', async () => {
    const lib = library();
    await addTsxPack(lib, manager, gitUrl());
    await dailyLoop(lib, /native/);

    await sh(
      lib.root,
      manager,
      'exec',
      ...(manager === 'npm' ? ['--'] : []),
      'tsx-pack',
      'create',
      'child',
      '--dir',
      '../child',
    );
    const child = new Fixture(lib.path('../child'));
    expect(JSON.parse(child.read('package.json')).devDependencies['tsx-pack']).toMatch(/^file:vendor\//);
    expect(await child.node(`return require('child').sum(1, 2);`)).toBe(3);
  });
});

describe('dependencies', () => {
  /** What the code itself requires or resolves, and not the code that it writes. */
  function required(code) {
    const found = [];
    traverse(parseSync(code, { configFile: false, sourceType: 'script' }), {
      CallExpression(call) {
        const [first, options] = call.node.arguments;
        const isRequire = /^require(\.resolve)?$/.test(code.slice(call.node.callee.start, call.node.callee.end));
        if (isRequire && first?.type === 'StringLiteral' && !options) found.push(first.value);
      },
    });
    return found;
  }

  test('every package that the shipped code names is declared', () => {
    const { name, dependencies, optionalDependencies, peerDependencies } = require('../../package.json');
    // Jest's runtime answers for @jest/globals itself, whether or not it is installed. Our Jest resolver answers for
    // @jest/snapshot-utils with the copy that Jest has just asked for.
    const fromJest = { '@jest/globals': '', '@jest/snapshot-utils': '' };
    const declared = { [name]: '', ...fromJest, ...dependencies, ...optionalDependencies, ...peerDependencies };
    const named = fs
      .readdirSync(path.join(REPO, 'dist'), { recursive: true })
      .filter((file) => file.endsWith('.js'))
      .flatMap((file) => required(fs.readFileSync(path.join(REPO, 'dist', file), 'utf8')))
      .filter((specifier) => !specifier.startsWith('.'))
      .map(packageNameOf);
    expect(named).toContain('rollup');
    expect([...new Set(named)].filter((one) => !isBuiltin(one) && !(one in declared))).toEqual([]);
  });

  test('with nothing hoisted, every command works, and so do the API and its types', async () => {
    const lib = library(
      {},
      {
        'pnpm-workspace.yaml': 'hoist: false\n',
        'tsx-pack.config.ts': `import { defineConfig } from 'tsx-pack';\nexport default defineConfig({ rollup: (config) => config });`,
      },
    );
    await addTsxPack(lib, 'pnpm');
    expect(lib.exists('node_modules/.bin/tsc')).toBe(false);
    await tsxPack(lib, 'build', '--compiler', 'classic', '--format', 'cjs,umd', '--legacy');
    expect(await greeting(lib)).toBe('Hello you!');
    await dailyLoop(lib, /native/);
    lib.write({ 'src/index.ts': source('Hello') });
    lib.remove('test/bad.ts');
    for (const args of [['build'], ['check'], ['size'], ['test', '--dist']]) await tsxPack(lib, ...args);
    const api = `return [typeof require('tsx-pack').build, typeof (await import('tsx-pack')).build];`;
    expect(await lib.node(api)).toEqual(['function', 'function']);

    await sh(lib.root, 'pnpm', 'add', '-D', 'typescript@7.1.2', '@types/node@20');
    const strictly = ['--ignoreConfig', '--noEmit', '--module', 'preserve', '--types', 'node'];
    await sh(lib.root, bin(lib, 'tsc'), ...strictly, 'tsx-pack.config.ts');
  });
});
